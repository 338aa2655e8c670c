//go:build !race

package reproduce

import "unsafe"

func hideFromRaces()          {}
func showToRaces()            {}
func handOver(unsafe.Pointer) {}
func takeOver(unsafe.Pointer) {}
