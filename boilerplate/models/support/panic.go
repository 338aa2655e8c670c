package support

import "go2pins/models/sched"

//go2pins:native machine.BeginPanic yields nosync leaf noinline
func begin(value any, goexit bool) (site int) { panic(native) }

// unwind runs the goroutine's deferred calls, and does not return if one recovers.
//
//go2pins:native machine.Unwind yields nosync leaf
func unwind() { panic(native) }

//go2pins:native machine.LeaveIfExiting leaf
func leaveIfExiting() { panic(native) }

//go2pins:native machine.PanicText leaf
func panicText(value any) string { panic(native) }

// NilPanic makes the value of panic(nil). The model of package runtime replaces it by one that makes its exported type.
func NilPanic() any { return plainError(NilPanicText) }

// Assertion makes the value of a failed type assertion, in the same way.
func Assertion(message string) any { return plainError(message) }

// Panic is the built-in panic.
//
//go2pins:frame runtime.gopanic runtime/panic.go
func Panic(value any) {
	if value == nil && !sched.Setting("panicnil=1") {
		value = NilPanic()
	}
	site := begin(value, false)
	unwind()
	leaveIfExiting()
	BeforeFailing()
	sched.Crash("panic: "+describe(value), site)
}

func describe(value any) string {
	switch value := value.(type) {
	case nil:
		return "nil"
	case error:
		return value.Error()
	case interface{ String() string }:
		return value.String()
	}
	return panicText(value)
}

//go2pins:frame
func Goexit() {
	begin(nil, true)
	unwind()
	leaveIfExiting()
}

type runtimeError string

func (e runtimeError) Error() string { return "runtime error: " + string(e) }
func (runtimeError) RuntimeError()   {}

type plainError string

func (e plainError) Error() string { return string(e) }
func (plainError) RuntimeError()   {}

// Fault is a run-time panic. The kinds are those of machine.faultKind.
func Fault(kind int, message string) {
	switch kind {
	case 0:
		Panic(runtimeError(message))
	case 1:
		Panic(plainError(message))
	case 2:
		Panic(Assertion(message))
	}
	Panic(message)
}

// DeferredRecover is `defer recover()`. claimed says that the function that deferred it may recover.
//
//go2pins:native machine.DeferredRecover leaf
func DeferredRecover(claimed bool) { panic(native) }
