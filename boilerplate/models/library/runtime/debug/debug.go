// Package debug models stack traces, and the settings of the collector, which change nothing.
//
//go2pins:unwatched
package debug

import (
	"math"
	"runtime/debug"

	"go2pins/models/sched"
)

func Stack() []byte { return []byte(sched.Stacks(false)) }
func PrintStack()   { sched.Print(2, string(Stack())) }

var (
	gcPercent         = 100
	memoryLimit int64 = math.MaxInt64
)

func SetGCPercent(percent int) (old int) {
	old, gcPercent = gcPercent, percent
	return old
}

func SetMemoryLimit(limit int64) (old int64) {
	if old = memoryLimit; limit >= 0 {
		memoryLimit = limit
	}
	return old
}

func FreeOSMemory()                           {}
func SetTraceback(string)                     {}
func ReadBuildInfo() (*debug.BuildInfo, bool) { return nil, false }
