// Package debug models stack traces, and the settings of the collector, which change nothing.
//
//go2pins:unwatched
package debug

import (
	"math"
	"runtime"
	"runtime/debug"

	"go2pins/models/sched"
	"go2pins/models/support"
)

func Stack() []byte { return []byte(sched.Stacks(false)) }
func PrintStack()   { sched.Print(2, string(Stack())) }

var (
	gcPercent         = 100
	memoryLimit int64 = math.MaxInt64
)

func SetGCPercent(percent int) (old int) {
	old, gcPercent = gcPercent, max(percent, -1)
	return old
}

func SetMemoryLimit(limit int64) (old int64) {
	if old = memoryLimit; limit >= 0 {
		memoryLimit = limit
	}
	return old
}

func FreeOSMemory()       { runtime.GC() }
func SetTraceback(string) {}

func ReadBuildInfo() (*debug.BuildInfo, bool) {
	sched.Assume("debug.ReadBuildInfo knows nothing but the release of Go")
	support.Doubt("the build's information")
	return &debug.BuildInfo{GoVersion: runtime.Version()}, true
}
