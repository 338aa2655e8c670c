package sync

import (
	"unsafe"

	"go2pins/models/race"
	"go2pins/models/sched"
)

type WaitGroup struct {
	// shut is 1 while Wait blocks.
	shut    uint32
	counter int32
	waiting int32
	// woken is set from the moment the counter reaches zero until all who were waiting then have returned. Go has
	// woken them, and they panic if they find that the counter has risen again.
	woken bool
	// bubble is that of the last Add, until a Wait has seen the counter at zero.
	bubble uint8
}

func (wg *WaitGroup) Add(delta int) {
	p := unsafe.Pointer(wg)
	race.ChangeLock(&wg.shut)
	sched.Begin()
	// A Done only lets others go ahead. The moment of the last matters to an Add that races with a Wait, and that race
	// shows whenever the Done comes.
	if left := int(wg.counter) + delta; delta < 0 && (left > 0 || left == 0 && !race.HasRacedWithWaiter(&wg.shut)) {
		sched.BeforeRelease(p)
	} else {
		sched.Point(p)
	}
	if delta < 0 {
		race.Release(p)
	}
	sched.NoteSignal(p)
	if sched.HasBubbles {
		wg.joinBubble()
	}
	wasZero := wg.counter == 0
	// An Add from zero must happen before a Wait, and Go's race detector holds programs to that.
	if wasZero && delta > 0 && wg.waiting > 0 {
		race.WithWaiter(&wg.shut)
	}
	wg.counter += int32(delta)
	switch {
	case wg.counter < 0:
		panic("sync: negative WaitGroup counter")
	case wg.counter == 0 && !wasZero:
		wg.shut = 0
		if wg.woken = wg.waiting > 0; wg.woken && wg.bubble != 0 {
			wg.bubble = 0
		}
	case wg.counter > 0 && !wg.woken:
		wg.shut = 1
	}
	if delta < 0 && !race.HasRacedWithWaiter(&wg.shut) {
		sched.EndRelease(p, unsafe.Sizeof(*wg))
	}
}

// joinBubble leaves a package variable outside, since Go can mark only what is on the heap.
func (wg *WaitGroup) joinBubble() {
	bubble := sched.Bubble()
	switch {
	case bubble == wg.bubble || sched.IsPackageVariable(unsafe.Pointer(wg)):
	case bubble != 0 && wg.bubble != 0:
		sched.Crash("fatal error: sync: WaitGroup.Add called from multiple synctest bubbles", 0)
	case bubble == 0 || wg.counter != 0:
		sched.Crash("fatal error: sync: WaitGroup.Add called from inside and outside synctest bubble", 0)
	default:
		wg.bubble = bubble
	}
}

func (wg *WaitGroup) Done() { wg.Add(-1) }

func (wg *WaitGroup) Wait() {
	if race.UseLock(&wg.shut); wg.counter != 0 {
		race.ChangeLock(&wg.shut) // Go counts its waiters there
	}
	wg.waiting++
	if sched.HasBubbles && sched.InBubble() && sched.Bubble() != wg.bubble {
		sched.Await(&wg.shut, 1|sched.Fleeting, 0)
	} else {
		sched.Await(&wg.shut, 1, 0)
	}
	if sched.HasBubbles && wg.bubble != 0 && wg.bubble == sched.Bubble() {
		wg.bubble = 0
	}
	sched.NoteWait(unsafe.Pointer(wg))
	if wg.waiting--; wg.waiting == 0 {
		if wg.woken = false; wg.counter > 0 {
			wg.shut = 1
		}
	}
	if wg.counter != 0 {
		panic("sync: WaitGroup is reused before previous Wait has returned")
	}
	race.Acquire(unsafe.Pointer(wg))
}

func (wg *WaitGroup) Go(f func()) {
	wg.Add(1)
	go func() {
		defer func() {
			if !isDoneAfterPanic {
				if value := recover(); value != nil {
					panic(value)
				}
			}
			wg.Done()
		}()
		f()
	}()
}
