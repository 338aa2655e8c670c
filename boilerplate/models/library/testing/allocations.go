package testing

import (
	"go2pins/models/sched"
	"go2pins/models/support"
)

// AllocsPerRun cannot count what the compiler's escape analysis would leave on the heap.
func AllocsPerRun(runs int, f func()) float64 {
	for range runs + 1 {
		f()
	}
	sched.Assume("testing.AllocsPerRun gives 0")
	support.Invent("a count of allocations")
	return 0
}
