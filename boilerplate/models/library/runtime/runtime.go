// Package runtime models what programs ask of Go's runtime.
//
//go2pins:unwatched
package runtime

import (
	"runtime"

	"go2pins/models/process"
	"go2pins/models/sched"
	"go2pins/models/support"
)

func Gosched() { sched.Yield() }
func Goexit()  { support.Goexit() }

const processors = 4

var maxProcs = processors

func NumCPU() int {
	sched.Assume("the machine has 4 processors")
	return processors
}

// GOMAXPROCS restricts no schedule: with one processor, too, a goroutine can be preempted anywhere.
func GOMAXPROCS(n int) int {
	old := maxProcs
	if n > 0 {
		maxProcs = n
	} else if old == processors {
		return NumCPU()
	}
	return old
}

func SetDefaultGOMAXPROCS() { maxProcs = processors }

// NumGoroutine also counts the one in which `go test` waits for the test.
func NumGoroutine() int {
	sched.Yield()
	if sched.IsTest() && process.MainGoroutine == 0 {
		return sched.CountGoroutines() + 1
	}
	return sched.CountGoroutines()
}

func KeepAlive(any)           {}
func LockOSThread()           {}
func UnlockOSThread()         {}
func NumCgoCall() int64       { return 0 }
func SetBlockProfileRate(int) {}

var mutexProfileFraction int

func SetMutexProfileFraction(rate int) (old int) {
	if old = mutexProfileFraction; rate >= 0 {
		mutexProfileFraction = rate
	}
	return old
}

var MemProfileRate = 512 * 1024

func ReadMemStats(stats *runtime.MemStats) {
	sched.Assume("runtime.ReadMemStats reports that no memory is in use")
	support.Invent("the statistics of the collector")
	*stats = runtime.MemStats{}
}

var hasFinalizers bool

func skipFinalizer() {
	sched.Assume("finalizers and cleanups never run")
	support.Doubt("a finalizer")
	hasFinalizers = true
}

// GC is how a program makes its finalizers run, and it would then wait for them in vain.
func GC() {
	if sched.Yield(); support.HasWeakPointers {
		sched.NotModelled("a collection after weak.Make")
	} else if hasFinalizers {
		sched.NotModelled("a collection after runtime.SetFinalizer or AddCleanup")
	}
}

func SetFinalizer(object, finalizer any) { skipFinalizer() }

type Cleanup struct{}

func (Cleanup) Stop() {}

func AddCleanup() Cleanup {
	skipFinalizer()
	return Cleanup{}
}

type PanicNilError struct{ _ [0]*PanicNilError }

func (*PanicNilError) RuntimeError() {}
func (*PanicNilError) Error() string { return support.NilPanicText }

type TypeAssertionError struct{ message string }

func (*TypeAssertionError) RuntimeError()   {}
func (e *TypeAssertionError) Error() string { return e.message }

//go2pins:stub go2pins/models/support.NilPanic
func nilPanic() any { return new(PanicNilError) }

//go2pins:stub go2pins/models/support.Assertion
func assertion(message string) any { return &TypeAssertionError{message} }
