package time

import (
	"time"
	"unsafe"

	"go2pins/models/race"
	"go2pins/models/sched"
)

type Timer struct {
	C <-chan time.Time
	control
}

type Ticker struct {
	C <-chan time.Time
	control
}

// control is what Stop and Reset use, and so what an overwrite of a Timer or Ticker races with.
type control struct {
	// handle is the channel, or the delayed call.
	handle unsafe.Pointer
	made   uint32
	isCall bool
	bubble uint8
}

// delayed is the call of an AfterFunc.
type delayed struct {
	call    func()
	isArmed bool
}

// run is what the clock starts. A timer that is due can still be stopped until Go gets round to it.
func (d *delayed) run() {
	handle := unsafe.Pointer(d)
	sched.RenameAfter(d.call)
	if sched.Yield(); d.isArmed && sched.Remaining(handle) == 0 {
		d.isArmed = false
		race.Acquire(handle)
		sched.NoteCalling(handle)
		d.call()
	}
}

// startChannel and the others have a scheduling point, since the clock may stall just before them.
func startChannel(delay, period time.Duration) (<-chan time.Time, control) {
	c := make(chan time.Time, 1)
	t := control{*(*unsafe.Pointer)(unsafe.Pointer(&c)), 1, false, sched.Bubble()}
	sched.Yield()
	t.arm(delay, period)
	return c, t
}

func (t control) arm(delay, period time.Duration) {
	sched.NoteOther(t.handle)
	if !t.isCall {
		sched.SetLocal(unsafe.Pointer(time.Local))
		sched.StartTimer(t.handle, nil, int64(delay), int64(period))
	} else {
		armCall((*delayed)(t.handle), delay)
	}
}

// armCall leaves no moment for a Stop where a bubble runs a timer at once.
func armCall(d *delayed, delay time.Duration) {
	if d.isArmed = delay > 0 || !sched.InBubble(); d.isArmed {
		sched.StartTimer(unsafe.Pointer(d), d.run, int64(delay), 0)
	} else {
		sched.StartTimer(unsafe.Pointer(d), func() { sched.RenameAfter(d.call); d.call() }, 0, 0)
	}
}

func (t *control) isMade() bool {
	race.UseLock(&t.made)
	return t.made != 0
}

func (t *control) disarm(operation string) (wasPending bool) {
	sched.Yield()
	race.UseLock(&t.made)
	if t.bubble != 0 && !sched.InBubble() {
		sched.Crash("fatal error: "+operation+" of synctest timer from outside bubble", 0)
	}
	wasPending = sched.StopTimer(t.handle, !t.isCall)
	if t.isCall {
		d := (*delayed)(t.handle)
		wasPending, d.isArmed = d.isArmed, false
	}
	return wasPending
}

func (t *control) stop() bool {
	wasPending := t.disarm("stop")
	sched.NoteOther(t.handle)
	return wasPending
}

func (t *control) reset(delay, period time.Duration) bool {
	wasPending := t.disarm("reset")
	if t.bubble != sched.Bubble() {
		sched.NotModelled("a Reset in a synctest bubble of a timer from outside it")
	}
	t.arm(delay, period)
	return wasPending
}

func After(d time.Duration) <-chan time.Time {
	c, _ := startChannel(d, 0)
	return c
}

func NewTimer(d time.Duration) *Timer {
	c, control := startChannel(d, 0)
	return &Timer{c, control}
}

//go2pins:role concurrent
func AfterFunc(d time.Duration, f func()) *Timer {
	t := control{unsafe.Pointer(&delayed{call: f}), 1, true, sched.Bubble()}
	sched.Yield()
	t.arm(d, 0)
	return &Timer{nil, t}
}

func (t *Timer) Stop() bool {
	if !t.isMade() {
		panic("time: Stop called on uninitialized Timer")
	}
	return t.stop()
}

func (t *Timer) Reset(d time.Duration) bool {
	if !t.isMade() {
		panic("time: Reset called on uninitialized Timer")
	}
	return t.reset(d, 0)
}

func NewTicker(d time.Duration) *Ticker {
	if d <= 0 {
		panic("non-positive interval for NewTicker")
	}
	c, control := startChannel(d, d)
	return &Ticker{c, control}
}

func Tick(d time.Duration) <-chan time.Time {
	if d <= 0 {
		return nil
	}
	return NewTicker(d).C
}

func (t *Ticker) Stop() {
	if t.isMade() {
		t.stop()
	}
}

func (t *Ticker) Reset(d time.Duration) {
	if d <= 0 {
		panic("non-positive interval for Ticker.Reset")
	}
	if !t.isMade() {
		panic("time: Reset called on uninitialized Ticker")
	}
	t.reset(d, d)
}
