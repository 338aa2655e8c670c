package sync

import (
	"sync"
	"unsafe"

	"go2pins/models/race"
	"go2pins/models/sched"
)

// RWMutex has one word of state; the address of the other stands for what readers release.
type RWMutex struct{ state, readersLeft uint32 }

const (
	// claimed says that a writer holds the lock or is the next to get it.
	claimed = 1 << 31
	writing = 1 << 30
	readers = sched.Ahead - 1
)

// Lock first shuts out new readers and then waits for the old ones: that is why a nested RLock can deadlock.
func (rw *RWMutex) Lock() {
	race.QueueForLock(&rw.state, ^uint32(0))
	sched.Queue(&rw.state, claimed, 0)
	rw.state |= claimed
	if rw.state&readers != 0 {
		sched.NoteWait(unsafe.Pointer(rw))
		sched.Await(&rw.state, readers, 0)
	}
	rw.enterAsWriter()
}

func (rw *RWMutex) enterAsWriter() {
	rw.state = claimed | writing
	race.Acquire(unsafe.Pointer(rw))
	race.Acquire(unsafe.Pointer(&rw.readersLeft))
	race.ChangeLock(&rw.state)
	sched.NoteLock(unsafe.Pointer(rw))
}

// TryLock fails while a reader that Unlock has admitted is yet to wake.
func (rw *RWMutex) TryLock() bool {
	sched.Poll()
	sched.Point(unsafe.Pointer(rw))
	if rw.state != 0 || sched.IsAnyoneAhead(&rw.state) {
		race.UseLock(&rw.state)
		sched.NoteOther(unsafe.Pointer(rw))
		return false
	}
	rw.enterAsWriter()
	return true
}

func (rw *RWMutex) Unlock() {
	race.ChangeLock(&rw.state)
	sched.Begin()
	beforeUnlock(unsafe.Pointer(rw), rw.state&writing != 0)
	if rw.state&writing == 0 {
		sched.Crash("fatal error: sync: Unlock of unlocked RWMutex", 0)
	}
	rw.state = 0
	race.Release(unsafe.Pointer(rw))
	endUnlock(unsafe.Pointer(rw), unsafe.Sizeof(*rw))
}

// RLock goes ahead of the next writer if it is known to be waiting: Unlock admits those readers itself.
func (rw *RWMutex) RLock() {
	race.QueueForLock(&rw.state, claimed)
	sched.Begin()
	sched.Await(&rw.state, claimed|sched.Ahead, 0)
	rw.enterAsReader()
	sched.EndCount(unsafe.Pointer(rw), unsafe.Sizeof(*rw))
}

func (rw *RWMutex) enterAsReader() {
	rw.state++
	race.Acquire(unsafe.Pointer(rw))
	race.ChangeLock(&rw.state)
	sched.NoteLock(unsafe.Pointer(rw))
}

func (rw *RWMutex) TryRLock() bool {
	sched.Poll()
	sched.Point(unsafe.Pointer(rw))
	if rw.state&claimed != 0 {
		race.UseLock(&rw.state)
		sched.NoteOther(unsafe.Pointer(rw))
		return false
	}
	rw.enterAsReader()
	return true
}

func (rw *RWMutex) RUnlock() {
	race.ChangeLock(&rw.state)
	sched.Begin()
	beforeUnlock(unsafe.Pointer(&rw.readersLeft), rw.state&readers != 0)
	if rw.state&readers == 0 {
		sched.Crash("fatal error: sync: RUnlock of unlocked RWMutex", 0)
	}
	rw.state--
	race.Release(unsafe.Pointer(&rw.readersLeft))
	endUnlock(unsafe.Pointer(rw), unsafe.Sizeof(*rw))
}

type readLocker RWMutex

func (r *readLocker) Lock()   { (*RWMutex)(r).RLock() }
func (r *readLocker) Unlock() { (*RWMutex)(r).RUnlock() }

func (rw *RWMutex) RLocker() sync.Locker { return (*readLocker)(rw) }
