// Package sync models the locks and other primitives of package sync.
//
//go2pins:unwatched
package sync

import (
	"unsafe"

	"go2pins/models/race"
	"go2pins/models/sched"
)

type Mutex struct{ locked uint32 }

func (m *Mutex) Lock() {
	race.QueueForLock(&m.locked, 1)
	sched.Queue(&m.locked, 1, 0)
	m.locked = 1
	race.Acquire(unsafe.Pointer(m))
	race.ChangeLock(&m.locked)
	sched.NoteLock(unsafe.Pointer(m))
}

func (m *Mutex) TryLock() bool {
	sched.Poll()
	sched.Point(unsafe.Pointer(m))
	if m.locked != 0 {
		race.UseLock(&m.locked)
		sched.NoteOther(unsafe.Pointer(m))
		return false
	}
	m.locked = 1
	race.Acquire(unsafe.Pointer(m))
	race.ChangeLock(&m.locked)
	sched.NoteLock(unsafe.Pointer(m))
	return true
}

func (m *Mutex) Unlock() {
	race.ChangeLock(&m.locked)
	sched.Begin()
	beforeUnlock(unsafe.Pointer(m), m.locked != 0)
	if m.locked == 0 {
		sched.Crash("fatal error: sync: unlock of unlocked mutex", 0)
	}
	m.locked = 0
	race.Release(unsafe.Pointer(m))
	endUnlock(unsafe.Pointer(m), unsafe.Sizeof(*m))
}

func endUnlock(lock unsafe.Pointer, size uintptr) {
	sched.NoteUnlock(lock)
	if !sched.LocksArePolled() {
		sched.EndRelease(lock, size)
	}
}

// beforeUnlock is a scheduling point only if the moment of the unlock can matter: because TryLock can observe it, or
// because another goroutine must lock first for it to be allowed.
func beforeUnlock(released unsafe.Pointer, allowed bool) {
	if allowed && !sched.LocksArePolled() {
		sched.BeforeRelease(released)
	} else {
		sched.Point(released)
	}
}

// read is a model's read of a field of its own, which races with an assignment to that.
func read[T any](field *T) { race.UseLock((*uint32)(unsafe.Pointer(field))) }
