package time

import (
	"time"
	"unsafe"

	"go2pins/models/sched"
)

type Timer struct {
	C <-chan time.Time
	// handle is the channel, or for AfterFunc the timer as it was first made.
	handle unsafe.Pointer
	call   func()
}

func newChannel() (chan time.Time, unsafe.Pointer) {
	c := make(chan time.Time, 1)
	return c, *(*unsafe.Pointer)(unsafe.Pointer(&c))
}

// restart is a scheduling point, since the clock may stall just before it.
func restart(handle unsafe.Pointer, call func(), delay, period time.Duration) bool {
	sched.Yield()
	pending := sched.StopTimer(handle, call == nil)
	sched.StartTimer(handle, call, int64(delay), int64(period))
	sched.NoteOther(handle)
	return pending
}

func stop(handle unsafe.Pointer, isChannel bool) bool {
	sched.Yield()
	sched.NoteOther(handle)
	return sched.StopTimer(handle, isChannel)
}

func After(d time.Duration) <-chan time.Time {
	c, handle := newChannel()
	restart(handle, nil, d, 0)
	return c
}

func NewTimer(d time.Duration) *Timer {
	c, handle := newChannel()
	restart(handle, nil, d, 0)
	return &Timer{C: c, handle: handle}
}

//go2pins:role concurrent
func AfterFunc(d time.Duration, f func()) *Timer {
	t := &Timer{call: f}
	if t.handle = unsafe.Pointer(t); f == nil {
		t.call = func() { f() }
	}
	restart(t.handle, t.call, d, 0)
	return t
}

func (t *Timer) Stop() bool {
	if t.handle == nil {
		panic("time: Stop called on uninitialized Timer")
	}
	return stop(t.handle, t.call == nil)
}

func (t *Timer) Reset(d time.Duration) bool {
	if t.handle == nil {
		panic("time: Reset called on uninitialized Timer")
	}
	return restart(t.handle, t.call, d, 0)
}

type Ticker struct {
	C      <-chan time.Time
	handle unsafe.Pointer
}

func NewTicker(d time.Duration) *Ticker {
	if d <= 0 {
		panic("non-positive interval for NewTicker")
	}
	c, handle := newChannel()
	restart(handle, nil, d, d)
	return &Ticker{c, handle}
}

func Tick(d time.Duration) <-chan time.Time {
	if d <= 0 {
		return nil
	}
	return NewTicker(d).C
}

func (t *Ticker) Stop() {
	if t.handle != nil {
		stop(t.handle, true)
	}
}

func (t *Ticker) Reset(d time.Duration) {
	if d <= 0 {
		panic("non-positive interval for Ticker.Reset")
	}
	if t.handle == nil {
		panic("time: Reset called on uninitialized Ticker")
	}
	restart(t.handle, nil, d, d)
}
