// Package sched has the few primitives over which the models of libraries are written. Each is a function of the
// runtime, named by its go2pins:native directive; "yields" says that the goroutine can be suspended in it, and
// src/compile/frontend/ir.ts explains the other words.
//
// What a goroutine does between two scheduling points is one atomic step.
//
//go2pins:unwatched
package sched

import "unsafe"

const native = "a primitive runs only inside a model"

// Point is a scheduling point before an operation on the object at p. It is skipped if no other goroutine can reach that.
//
//go2pins:native native/sched.Point yields leaf
func Point(p unsafe.Pointer) { panic(native) }

// Yield is a scheduling point before an operation on something that all goroutines can reach.
//
//go2pins:native native/sched.Yield yields leaf
func Yield() { panic(native) }

// BeforeRelease stands in for Point before an operation that can only let other goroutines go ahead, and whose moment
// none can observe. race.Release(p) must follow. It is seldom a scheduling point.
//
//go2pins:native native/sched.BeforeRelease yields leaf
func BeforeRelease(p unsafe.Pointer) { panic(native) }

// Await is a scheduling point at which the goroutine is blocked unless *word&mask == want.
//
//go2pins:native native/sched.Await yields leaf
func Await(word *uint32, mask, want uint32) { panic(native) }

// Ahead, in the mask of an Await, lets a goroutine that is known to be parked go before all that Queue on the word.
const Ahead = 1 << 29

// IsAnyoneAhead reports whether there is such a goroutine.
//
//go2pins:native machine.IsAnyoneAhead leaf
func IsAnyoneAhead(word *uint32) bool { panic(native) }

// Queue is Await for something that only one can have: goroutines that are known to be parked go in order.
//
//go2pins:native native/sched.Queue yields leaf
func Queue(word *uint32, mask, want uint32) { panic(native) }

// Choose returns each of 0 to n-1, in different runs.
//
//go2pins:native native/sched.Choose yields leaf chooses
func Choose(n int) int { panic(native) }

// Assume lists a sentence among the assumptions of the result.
//
//go2pins:native native/sched.Assume leaf
func Assume(text string) { panic(native) }

// NoteLock and its kin put an operation on the object at p into the counterexample.
//
//go2pins:native native/sched.NoteLock leaf
func NoteLock(p unsafe.Pointer) { panic(native) }

//go2pins:native native/sched.NoteUnlock leaf
func NoteUnlock(p unsafe.Pointer) { panic(native) }

//go2pins:native native/sched.NoteWait leaf
func NoteWait(p unsafe.Pointer) { panic(native) }

//go2pins:native native/sched.NoteSignal leaf
func NoteSignal(p unsafe.Pointer) { panic(native) }

//go2pins:native native/sched.NoteAtomic leaf
func NoteAtomic(p unsafe.Pointer) { panic(native) }

//go2pins:native native/sched.NoteOther leaf
func NoteOther(p unsafe.Pointer) { panic(native) }

// NoteDraw puts a random number into the schedule, and NoteStub says there that a function was replaced.
//
//go2pins:native machine.NoteDraw leaf
func NoteDraw(value uint64) { panic(native) }

//go2pins:native machine.NoteStub leaf
func NoteStub(function string) { panic(native) }

// NoteCompanion names the test that runs beside the entry there, and NoteCalling says that a timer's function starts.
//
//go2pins:native machine.NoteCompanion leaf
func NoteCompanion(test string) { panic(native) }

//go2pins:native machine.NoteCalling leaf
func NoteCalling(timer unsafe.Pointer) { panic(native) }

// Poll marks code that can see that a lock is held without waiting for it.
//
//go2pins:native native/sched.Poll leaf polls
func Poll() { panic(native) }

// LocksArePolled reports whether the program can reach Poll.
//
//go2pins:native native/sched.LocksArePolled leaf
func LocksArePolled() bool { panic(native) }

// Goroutines is the number of goroutines that exist.
//
//go2pins:native native/sched.Goroutines leaf
func Goroutines() int { panic(native) }

// CountGoroutines is Goroutines for a program that does not wait until all is quiet.
//
//go2pins:native machine.CountGoroutines leaf
func CountGoroutines() int { panic(native) }

// OrderAddresses says that two numbers are compared by size, which may be the addresses of different objects.
//
//go2pins:native machine.OrderAddresses leaf
func OrderAddresses(a, b uintptr) { panic(native) }

// Setting reports whether the program's default GODEBUG has a setting such as "panicnil=1".
//
//go2pins:native native/process.Setting leaf
func Setting(setting string) bool { panic(native) }

// Close closes an open channel without a scheduling point. It must come directly after one.
//
//go2pins:native machine.CloseNow leaf
func Close(channel unsafe.Pointer) { panic(native) }

// ResetAssignment goes round the stores of one assignment, and ContinueAssignment between them.
//
//go2pins:native machine.ResetAssignment leaf
func ResetAssignment() { panic(native) }

//go2pins:native machine.ContinueAssignment leaf
func ContinueAssignment() { panic(native) }
