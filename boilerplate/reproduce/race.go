//go:build race

package reproduce

import (
	"runtime"
	"unsafe"
)

// Between hideFromRaces and showToRaces, a goroutine's synchronisation orders nothing.
func hideFromRaces() { runtime.RaceDisable() }
func showToRaces()   { runtime.RaceEnable() }

// handOver and takeOver order what a goroutine has done before the conductor, which is hidden, and so passes nothing on.
func handOver(p unsafe.Pointer) { runtime.RaceReleaseMerge(p) }

func takeOver(p unsafe.Pointer) {
	showToRaces()
	runtime.RaceAcquire(p)
	hideFromRaces()
}
