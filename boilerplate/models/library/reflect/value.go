package reflect

import (
	"unsafe"

	"go2pins/models/sched"
)

// Value always points to what it holds. Package reflection has the same struct. The last field has the name and the
// bits that Go gives it, because go-spew looks for them and changes them.
type Value struct {
	typ  *rtype
	at   unsafe.Pointer
	flag uintptr
}

const (
	// The exported fields of an embedded struct are not hidden by its name, so that has a flag of its own.
	hiddenField    = 1 << 5
	hiddenEmbedded = 1 << 6
	addressable    = 1 << 8
	// A method that was found through its type is called by a function of the model's.
	methodOfType = 1 << 9

	hidden = hiddenField | hiddenEmbedded
)

type ValueError struct {
	Method string
	Kind   Kind
}

func (e *ValueError) Error() string {
	if e.Kind == Invalid {
		return "reflect: call of " + e.Method + " on zero Value"
	}
	return "reflect: call of " + e.Method + " on " + e.Kind.String() + " Value"
}

func (v Value) must(fits bool, method string) {
	if !fits {
		panic(&ValueError{"reflect.Value." + method, v.Kind()})
	}
}

func (v Value) mustBeExported(method string) {
	if v.must(v.typ != nil, method); v.flag&hidden != 0 {
		panic("reflect: reflect.Value." + method + " using value obtained using unexported field")
	}
}

func (v Value) mustBeSettable(fits bool, method string) {
	if v.mustBeExported(method); v.flag&addressable == 0 {
		panic("reflect: reflect.Value." + method + " using unaddressable value")
	}
	v.must(fits, method)
}

// inherited are the flags of a value that is found through v.
func (v Value) inherited() uintptr { return min(v.flag&hidden, hiddenField) }

func ValueOf(value any) Value {
	if value == nil {
		return Value{}
	}
	return Value{typeOf(value), unbox(value), 0}
}

func zero(t *rtype) Value { return Value{t, allocate(t, 1), 0} }

func Zero(t Type) Value {
	if t == nil {
		panic("reflect: Zero(nil)")
	}
	return zero(t.(*rtype))
}

func New(t Type) Value {
	if t == nil {
		panic("reflect: New(nil)")
	}
	return NewAt(t, allocate(t.(*rtype), 1))
}

func NewAt(t Type, p unsafe.Pointer) Value { return reference(t.(*rtype).pointer(), p, 0) }

func reference(t *rtype, p unsafe.Pointer, flags uintptr) Value {
	return Value{t, unsafe.Pointer(&p), flags}
}

func (v Value) target() unsafe.Pointer { return *(*unsafe.Pointer)(v.at) }

func (v Value) Kind() Kind    { return v.typ.Kind() }
func (v Value) IsValid() bool { return v.typ != nil }
func (v Value) CanAddr() bool { return v.flag&addressable != 0 }
func (v Value) CanSet() bool  { return v.flag == addressable }

func (v Value) Type() Type {
	v.must(v.typ != nil, "Type")
	return v.typ
}

func (v Value) CanInterface() bool {
	v.must(v.typ != nil, "CanInterface")
	return v.flag&hidden == 0
}

func (v Value) Interface() any {
	if v.must(v.typ != nil, "Interface"); v.flag&hidden != 0 {
		panic("reflect.Value.Interface: cannot return value obtained from unexported field or method")
	}
	return v.boxed()
}

func (v Value) boxed() any {
	if v.Kind() == Interface {
		return *(*any)(v.at)
	}
	return box(v.typ, v.at)
}

func (v Value) Addr() Value {
	if !v.CanAddr() {
		panic("reflect.Value.Addr of unaddressable value")
	}
	return reference(v.typ.pointer(), v.at, v.flag&hidden)
}

func (v Value) UnsafeAddr() uintptr {
	if v.must(v.typ != nil, "UnsafeAddr"); !v.CanAddr() {
		panic("reflect.Value.UnsafeAddr of unaddressable value")
	}
	return uintptr(v.at)
}

func (v Value) Elem() Value {
	if v.Kind() == Interface {
		inner := ValueOf(v.boxed())
		if inner.typ != nil {
			inner.flag = v.inherited()
		}
		return inner
	}
	if v.must(v.Kind() == Pointer, "Elem"); v.target() == nil {
		return Value{}
	}
	return Value{v.typ.elem(), v.target(), v.flag&hidden | addressable}
}

func Indirect(v Value) Value {
	if v.Kind() != Pointer {
		return v
	}
	return v.Elem()
}

func (v Value) hasTarget() bool {
	k := v.Kind()
	return Chan <= k && k <= Slice && k != Interface || k == UnsafePointer
}

func (v Value) IsNil() bool {
	if v.Kind() == Interface {
		return v.boxed() == nil
	}
	v.must(v.hasTarget(), "IsNil")
	return v.target() == nil
}

func (v Value) UnsafePointer() unsafe.Pointer {
	v.must(v.hasTarget() || v.Kind() == String, "UnsafePointer")
	if v.flag&methodOfType != 0 {
		sched.NotModelled("the address of a method that was found by reflection")
	}
	if v.Kind() == Func {
		return code(v.target())
	}
	return v.target()
}

func (v Value) Pointer() uintptr {
	v.must(v.hasTarget() || v.Kind() == String, "Pointer")
	return uintptr(v.UnsafePointer())
}

func (v Value) IsZero() bool {
	v.must(v.typ != nil, "IsZero")
	return isZero(v.typ, v.at)
}

// assigned is the address of v as a value of type t.
func (v Value) assigned(t *rtype, context string) unsafe.Pointer {
	if !assignable(v.typ, t) {
		panic(context + ": value of type " + v.typ.String() + " is not assignable to type " + t.String())
	}
	if t.Kind() != Interface {
		return v.at
	}
	boxed := v.boxed()
	return unsafe.Pointer(&boxed)
}

func (v Value) Set(x Value) {
	v.mustBeSettable(true, "Set")
	x.mustBeExported("Set")
	move(v.typ, v.at, x.assigned(v.typ, "reflect.Set"), 1)
}

func (v Value) SetZero() {
	v.mustBeSettable(true, "SetZero")
	move(v.typ, v.at, allocate(v.typ, 1), 1)
}

type generic[T any] struct{}

//go2pins:stub reflect.TypeAssert
func (generic[T]) assert(v Value) (T, bool) {
	if v.typ == nil {
		panic(&ValueError{"reflect.TypeAssert", Invalid})
	} else if v.flag&hidden != 0 {
		panic("reflect.TypeAssert: cannot return value obtained from unexported field or method")
	}
	value, ok := v.boxed().(T)
	return value, ok
}
