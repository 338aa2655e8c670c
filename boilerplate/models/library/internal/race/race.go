// Package race models the hints that iter gives to the race detector. All other packages give theirs only in a race build.
package race

import "unsafe"

// The model of iter synchronises by itself.
func Acquire(unsafe.Pointer) {}
func Release(unsafe.Pointer) {}

func Write(p unsafe.Pointer) { *(*byte)(p) |= 0 }
