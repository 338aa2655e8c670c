package sync

import (
	"sync"
	"unsafe"

	"go2pins/models/race"
	"go2pins/models/sched"
)

type Cond struct {
	L sync.Locker
	// first is the goroutine that has waited longest, which Signal wakes, as in Go.
	first *waiter
	self  *Cond
}

type waiter struct {
	woken  uint32
	bubble uint8
	next   *waiter
}

func NewCond(l sync.Locker) *Cond { return &Cond{L: l} }

func (c *Cond) enter() (isUnderLock bool) {
	read(&c.self)
	lock, _ := c.L.(*Mutex)
	if isUnderLock = sched.IsUnderLock(unsafe.Pointer(c), unsafe.Pointer(lock)); !isUnderLock {
		sched.Point(unsafe.Pointer(c))
	}
	if c.self != nil && c.self != c {
		panic("sync.Cond is copied")
	}
	if c.self == nil {
		c.self = c
		race.ChangeLock((*uint32)(unsafe.Pointer(&c.self)))
	}
	return isUnderLock
}

func (c *Cond) Wait() {
	c.enter()
	w, end := &waiter{bubble: sched.Bubble()}, &c.first
	for *end != nil {
		end = &(*end).next
	}
	*end = w
	read(&c.L)
	c.L.Unlock()
	sched.Await(&w.woken, 1, 1)
	race.Acquire(unsafe.Pointer(w))
	read(&c.L)
	c.L.Lock()
}

func (c *Cond) wakeFirst(isUnderLock bool) {
	w := c.first
	if w.bubble != 0 && w.bubble != sched.Bubble() {
		sched.Crash("fatal error: semaphore wake of synctest goroutine from outside bubble", 0)
	}
	c.first, w.next, w.woken = w.next, nil, 1
	if !isUnderLock {
		race.Release(unsafe.Pointer(w))
	}
}

func (c *Cond) Signal() {
	isUnderLock := c.enter()
	sched.NoteSignal(unsafe.Pointer(c))
	if c.first != nil {
		c.wakeFirst(isUnderLock)
	}
}

func (c *Cond) Broadcast() {
	isUnderLock := c.enter()
	sched.NoteSignal(unsafe.Pointer(c))
	for c.first != nil {
		c.wakeFirst(isUnderLock)
	}
}
