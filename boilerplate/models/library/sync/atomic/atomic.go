// Package atomic models the functions of sync/atomic. Its types, but for Value, are transpiled from their source.
//
//go2pins:unwatched
package atomic

import (
	"unsafe"

	"go2pins/models/race"
	"go2pins/models/sched"
)

type integer interface {
	int32 | int64 | uint32 | uint64 | uintptr
}

func load[T any](p *T) T {
	sched.Point(unsafe.Pointer(p))
	race.Atomic(unsafe.Pointer(p), unsafe.Sizeof(*p), true, false)
	return *p
}

func store[T any](p *T, value T) {
	sched.Point(unsafe.Pointer(p))
	race.Atomic(unsafe.Pointer(p), unsafe.Sizeof(*p), false, true)
	*p = value
}

// modify returns the old value, and leaves the new one to the caller.
func modify[T any](p *T) T {
	sched.Point(unsafe.Pointer(p))
	race.Atomic(unsafe.Pointer(p), unsafe.Sizeof(*p), true, true)
	return *p
}

func swap[T any](p *T, value T) T {
	old := modify(p)
	*p = value
	return old
}

func compareAndSwap[T comparable](p *T, old, value T) bool {
	sched.Point(unsafe.Pointer(p))
	same := *p == old
	race.Atomic(unsafe.Pointer(p), unsafe.Sizeof(*p), true, same)
	if same {
		*p = value
	}
	return same
}

func add[T integer](p *T, delta T) T {
	sched.Point(unsafe.Pointer(p))
	sched.Begin()
	race.Atomic(unsafe.Pointer(p), unsafe.Sizeof(*p), true, true)
	sum := *p + delta
	*p = sum
	sched.EndAddition(unsafe.Pointer(p), unsafe.Sizeof(*p), sched.IsResultUsed())
	return sum
}

func and[T integer](p *T, mask T) T {
	old := modify(p)
	*p = old & mask
	return old
}

func or[T integer](p *T, mask T) T {
	old := modify(p)
	*p = old | mask
	return old
}

func LoadInt32(p *int32) int32                     { return load(p) }
func LoadInt64(p *int64) int64                     { return load(p) }
func LoadUint32(p *uint32) uint32                  { return load(p) }
func LoadUint64(p *uint64) uint64                  { return load(p) }
func LoadUintptr(p *uintptr) uintptr               { return load(p) }
func LoadPointer(p *unsafe.Pointer) unsafe.Pointer { return load(p) }

func StoreInt32(p *int32, v int32)                     { store(p, v) }
func StoreInt64(p *int64, v int64)                     { store(p, v) }
func StoreUint32(p *uint32, v uint32)                  { store(p, v) }
func StoreUint64(p *uint64, v uint64)                  { store(p, v) }
func StoreUintptr(p *uintptr, v uintptr)               { store(p, v) }
func StorePointer(p *unsafe.Pointer, v unsafe.Pointer) { store(p, v) }

func SwapInt32(p *int32, v int32) int32                              { return swap(p, v) }
func SwapInt64(p *int64, v int64) int64                              { return swap(p, v) }
func SwapUint32(p *uint32, v uint32) uint32                          { return swap(p, v) }
func SwapUint64(p *uint64, v uint64) uint64                          { return swap(p, v) }
func SwapUintptr(p *uintptr, v uintptr) uintptr                      { return swap(p, v) }
func SwapPointer(p *unsafe.Pointer, v unsafe.Pointer) unsafe.Pointer { return swap(p, v) }

func CompareAndSwapInt32(p *int32, old, v int32) bool       { return compareAndSwap(p, old, v) }
func CompareAndSwapInt64(p *int64, old, v int64) bool       { return compareAndSwap(p, old, v) }
func CompareAndSwapUint32(p *uint32, old, v uint32) bool    { return compareAndSwap(p, old, v) }
func CompareAndSwapUint64(p *uint64, old, v uint64) bool    { return compareAndSwap(p, old, v) }
func CompareAndSwapUintptr(p *uintptr, old, v uintptr) bool { return compareAndSwap(p, old, v) }
func CompareAndSwapPointer(p *unsafe.Pointer, old, v unsafe.Pointer) bool {
	return compareAndSwap(p, old, v)
}

func AddInt32(p *int32, v int32) int32         { return add(p, v) }
func AddInt64(p *int64, v int64) int64         { return add(p, v) }
func AddUint32(p *uint32, v uint32) uint32     { return add(p, v) }
func AddUint64(p *uint64, v uint64) uint64     { return add(p, v) }
func AddUintptr(p *uintptr, v uintptr) uintptr { return add(p, v) }

func AndInt32(p *int32, v int32) int32         { return and(p, v) }
func AndInt64(p *int64, v int64) int64         { return and(p, v) }
func AndUint32(p *uint32, v uint32) uint32     { return and(p, v) }
func AndUint64(p *uint64, v uint64) uint64     { return and(p, v) }
func AndUintptr(p *uintptr, v uintptr) uintptr { return and(p, v) }

func OrInt32(p *int32, v int32) int32         { return or(p, v) }
func OrInt64(p *int64, v int64) int64         { return or(p, v) }
func OrUint32(p *uint32, v uint32) uint32     { return or(p, v) }
func OrUint64(p *uint64, v uint64) uint64     { return or(p, v) }
func OrUintptr(p *uintptr, v uintptr) uintptr { return or(p, v) }
