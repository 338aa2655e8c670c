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
//go2pins:native machine.Point yields leaf
func Point(p unsafe.Pointer) { panic(native) }

// Yield is a scheduling point before an operation on something that all goroutines can reach.
//
//go2pins:native machine.Yield yields leaf
func Yield() { panic(native) }

// BeforeRelease stands in for Point before an operation that can only let other goroutines go ahead, and whose moment
// none can observe. race.Release(p) must follow. It is seldom a scheduling point.
//
//go2pins:native machine.BeforeRelease yields leaf
func BeforeRelease(p unsafe.Pointer) { panic(native) }

// Await is a scheduling point at which the goroutine is blocked unless *word&mask == want.
//
//go2pins:native machine.Await yields leaf
func Await(word *uint32, mask, want uint32) { panic(native) }

// Queue is Await for something that only one can have: goroutines that are known to be parked go in order.
//
//go2pins:native machine.Queue yields leaf
func Queue(word *uint32, mask, want uint32) { panic(native) }

// AwaitQuiet blocks until no other goroutine can run without the clock advancing.
//
//go2pins:native machine.AwaitQuiet yields leaf
func AwaitQuiet() { panic(native) }

// Choose returns each of 0 to n-1, in different runs.
//
//go2pins:native machine.Choose yields leaf chooses
func Choose(n int) int { panic(native) }

// Assume lists a sentence among the assumptions of the result.
//
//go2pins:native machine.Assume leaf
func Assume(text string) { panic(native) }

// Note puts an operation, one of those in src/results.ts, into the counterexample.
//
//go2pins:native machine.Note leaf
func Note(operation string, p unsafe.Pointer) { panic(native) }

// Poll marks code that can see that a lock is held without waiting for it.
//
//go2pins:native machine.Poll leaf polls
func Poll() { panic(native) }

// LocksArePolled reports whether the program can reach Poll.
//
//go2pins:native machine.LocksArePolled leaf
func LocksArePolled() bool { panic(native) }

// Goroutines is the number of goroutines that exist.
//
//go2pins:native machine.Goroutines leaf
func Goroutines() int { panic(native) }

// Setting reports whether the program's default GODEBUG has a setting such as "panicnil=1".
//
//go2pins:native machine.Setting leaf
func Setting(setting string) bool { panic(native) }

// Close closes an open channel without a scheduling point. It must come directly after one.
//
//go2pins:native machine.CloseNow leaf
func Close(channel unsafe.Pointer) { panic(native) }
