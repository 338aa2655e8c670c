//go:build !linux

package graph

import "runtime/debug"

// allocate returns a zeroed array of a type without pointers, which must be given to free.
func allocate[T any](count int) []T {
	if count > 1<<20 { // the heap is now mostly such arrays, which cost a collection nothing
		debug.SetGCPercent(8)
	}
	return make([]T, count)
}

func free[T any]([]T) {}
