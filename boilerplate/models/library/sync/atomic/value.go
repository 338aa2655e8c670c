package atomic

import (
	"unsafe"

	"go2pins/models/race"
	"go2pins/models/sched"
)

type Value struct{ v any }

func typeOf(value any) uint64 { return *(*uint64)(unsafe.Pointer(&value)) }

// check is the scheduling point of an operation that stores value.
func (v *Value) check(operation string, value any) {
	if value == nil {
		panic("sync/atomic: " + operation + " of nil value into Value")
	}
	sched.Point(unsafe.Pointer(v))
	if v.v != nil && typeOf(v.v) != typeOf(value) {
		panic("sync/atomic: " + operation + " of inconsistently typed value into Value")
	}
}

func (v *Value) Load() any { return load(&v.v) }

func (v *Value) Store(value any) {
	v.check("store", value)
	race.Atomic(unsafe.Pointer(v), unsafe.Sizeof(value), false, true)
	v.v = value
}

func (v *Value) Swap(value any) (old any) {
	v.check("swap", value)
	race.Atomic(unsafe.Pointer(v), unsafe.Sizeof(value), true, true)
	old, v.v = v.v, value
	return old
}

func (v *Value) CompareAndSwap(old, value any) bool {
	if old != nil && value != nil && typeOf(old) != typeOf(value) {
		panic("sync/atomic: compare and swap of inconsistently typed values")
	}
	v.check("compare and swap", value)
	same := v.v == old
	race.Atomic(unsafe.Pointer(v), unsafe.Sizeof(value), true, same)
	if same {
		v.v = value
	}
	return same
}
