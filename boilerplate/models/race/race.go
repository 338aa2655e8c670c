// Package race lets a model say which of its operations are synchronised, in the terms of Go's memory model.
//
// The accesses of a package whose comment has a go2pins:unwatched directive are not checked for races. Those of any
// other model are checked like the user's own.
package race

import "unsafe"

const native = "a primitive runs only inside a model"

// Release orders all that the goroutine has done before whatever follows a later Acquire(p). It must come directly
// after a scheduling point or sched.BeforeRelease.
//
//go2pins:native machine.Release leaf
func Release(p unsafe.Pointer) { panic(native) }

//go2pins:native machine.Acquire leaf
func Acquire(p unsafe.Pointer) { panic(native) }

// Atomic is the synchronisation of an atomic operation on size bytes, which also races with plain accesses to them.
//
//go2pins:native machine.Atomic leaf
func Atomic(p unsafe.Pointer, size uintptr, loads, stores bool) { panic(native) }

// UseLock is an atomic read that orders nothing. It races with a plain write to the lock.
//
//go2pins:native machine.UseLock leaf
func UseLock(word *uint32) { panic(native) }

// ChangeLock is UseLock that also races with a plain read, such as the copying of a struct.
//
//go2pins:native machine.ChangeLock leaf
func ChangeLock(word *uint32) { panic(native) }

// QueueForLock is ChangeLock if the word has one of the bits of held.
//
//go2pins:native machine.QueueForLock leaf
func QueueForLock(word *uint32, held uint32) { panic(native) }

// WithWaiter reports a race with a goroutine that is in sched.Await on word.
//
//go2pins:native machine.RaceWithWaiter leaf
func WithWaiter(word *uint32) { panic(native) }

// HasRacedWithWaiter reports whether any run has called WithWaiter on a word like this one.
//
//go2pins:native machine.HasRacedWithWaiter leaf
func HasRacedWithWaiter(word *uint32) bool { panic(native) }
