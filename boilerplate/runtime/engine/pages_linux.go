package engine

import (
	"syscall"
	"unsafe"
)

// mappingStarts is the size in bytes from which an array is mapped.
const mappingStarts = 1 << 18

func bytesOf[T any](count int) int {
	var element T
	return count * int(unsafe.Sizeof(element))
}

// allocate returns a zeroed array of a type without pointers, which must be given to free as it is.
//
// A large one lies outside Go's heap. There it would let as much garbage again gather, and stay long after its use. Huge
// pages spare a look at the page tables for nearly every state.
func allocate[T any](count int) []T {
	if bytesOf[T](count) < mappingStarts {
		return make([]T, count)
	}
	memory, err := syscall.Mmap(-1, 0, bytesOf[T](count), syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		panic("out of memory: " + err.Error())
	}
	syscall.Madvise(memory, syscall.MADV_HUGEPAGE) // only a hint
	return unsafe.Slice((*T)(unsafe.Pointer(&memory[0])), count)
}

func free[T any](array []T) {
	if size := bytesOf[T](len(array)); size >= mappingStarts {
		syscall.Munmap(unsafe.Slice((*byte)(unsafe.Pointer(&array[0])), size))
	}
}
