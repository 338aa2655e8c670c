package graph

import (
	"sync"
	"syscall"
	"unsafe"
)

const (
	// mappingStarts is the size in bytes from which an array is mapped.
	mappingStarts = 1 << 18
	hugePage      = 1 << 21
)

// mappings has the mapping of each array, by the address of that.
var mappings sync.Map

// allocate returns a zeroed array of a type without pointers, which must be given to free.
//
// A large one lies outside Go's heap. There it would let as much garbage again gather, and stay long after its use. Huge
// pages spare a look at the page tables for nearly every state.
func allocate[T any](count int) []T {
	var element T
	size := count * int(unsafe.Sizeof(element))
	if size < mappingStarts {
		return make([]T, count)
	}
	mapping, err := syscall.Mmap(-1, 0, size+hugePage, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		panic("out of memory: " + err.Error())
	}
	aligned := mapping[-uintptr(unsafe.Pointer(&mapping[0]))%hugePage:]
	syscall.Madvise(aligned[:size-size%hugePage], syscall.MADV_HUGEPAGE) // only a hint
	mappings.Store(unsafe.Pointer(&aligned[0]), mapping)
	return unsafe.Slice((*T)(unsafe.Pointer(&aligned[0])), count)
}

func free[T any](array []T) {
	if mapping, ok := mappings.LoadAndDelete(unsafe.Pointer(unsafe.SliceData(array))); ok {
		syscall.Munmap(mapping.([]byte))
	}
}
