package sched

//go2pins:native machine.Number leaf
func number(last *uint8) uint8 { panic(native) }

var lastNumber uint8

// Number tells the running goroutine from the others that exist. It is 0 if more than 127 have asked.
func Number() uint8 { return number(&lastNumber) }

// PassLead makes the goroutine with the number to stand for the entry, if the one with the number from does. It is
// the leading goroutine whose blocking is a deadlock and whose spinning is a livelock.
//
//go2pins:native machine.PassLead leaf
func PassLead(from, to uint8) { panic(native) }

// HandOver says that the next go statement only hands the work on, and so makes no test concurrent.
//
//go2pins:native native/sched.HandOver leaf
func HandOver() { panic(native) }

// BeginTest says that the run has come past the initialisation and TestMain.
//
//go2pins:native native/sched.BeginTest leaf
func BeginTest() { panic(native) }

// Rename gives the running goroutine its name in counterexamples.
//
//go2pins:native native/sched.Rename leaf
func Rename(name string) { panic(native) }

// RenameAfter is Rename with the name of a function.
//
//go2pins:native native/sched.RenameAfter leaf
func RenameAfter(function func()) { panic(native) }

// SetBackground says whether the running goroutine, and those that it will start, may stay blocked without leaking.
//
//go2pins:native machine.SetBackground leaf
func SetBackground(background bool) { panic(native) }

// IsPanicking reports whether the deferred call that is running was made by a panic.
//
//go2pins:native machine.IsPanicking leaf
func IsPanicking() bool { panic(native) }

// Vanish ends the running goroutine without its deferred calls.
//
//go2pins:native machine.Vanish leaf
func Vanish() { panic(native) }

// Spill must come before Caller and Stacks, in the same function.
//
//go2pins:native native/sched.Spill yields nosync leaf noinline
func Spill() { panic(native) }

// How far the frames up to some depth are those of Go.
const (
	ExactFrames = iota
	// RoughFrames come after one of a model that does not declare its frames.
	RoughFrames
	// LostFrames come after a panic that has given up the frames that led to it.
	LostFrames
)

// Caller is the program counter of the running goroutine's frame at a depth, or 0. The frame that asks has depth 0.
//
//go2pins:native native/stacks.Caller leaf traceback symbols
func Caller(depth int) (counter uintptr, fidelity int) { panic(native) }

// Describe gives the empty name for a number that is no program counter.
//
//go2pins:native native/stacks.Describe leaf symbols
func Describe(counter uintptr) (function, file string, line int, entry uintptr) { panic(native) }

//go2pins:native native/stacks.Stacks leaf traceback symbols
func stacks(all bool, last *uint8) string { panic(native) }

// Stacks is the text of runtime.Stack.
func Stacks(all bool) string {
	Spill()
	return stacks(all, &lastNumber)
}
