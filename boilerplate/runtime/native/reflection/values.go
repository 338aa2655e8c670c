package reflection

import (
	"go2pins/machine"
	"go2pins/program"
	"reflect"
	"unsafe"
)

// handle is the model's reflect.Value.
type handle struct {
	typ   TypeID
	at    Ptr
	flags uint64
}

const flagsHidden = 1<<5 | 1<<6

// Open is what the reflect.Value at p holds, and whether that came from an unexported field.
func Open(m *Machine, p Ptr) (v Value, hidden bool) {
	h := machine.Load[handle](m, p, 0)
	return Value{Type: typeAt(m, Ptr(h.typ)), At: h.at}, h.flags&flagsHidden != 0
}

func valueAt(m *Machine, t, at Ptr) Value { return Value{Type: typeAt(m, t), At: at} }

// New makes n zero values in a row.
func New(m *Machine, t Ptr, n int) Ptr {
	return m.MakeSlice(program.ValueClass(TypeID(t)), typeAt(m, t).Size, n, n, 0).P
}

func Unbox(m *Machine, boxed Iface) Ptr { return m.Unbox(boxed).At }

func Box(m *Machine, t, at Ptr) Iface {
	return m.Box(TypeID(t), m.View(valueAt(m, t, at), m.UserSite()))
}

// Move copies n values in a row.
func Move(m *Machine, t, to, from Ptr, n int) {
	size, site := typeAt(m, t).Size*uint64(n), m.UserSite()
	if m.YieldsIfObserved(to, size) {
		return
	}
	source := m.ReadNow(from, size, site)
	if copy(m.WriteNow(to, size, site), source); m.Exposed {
		m.Publish(to, size)
	}
}

// Grow gives a slice the capacity that append would, for n more elements.
func Grow(m *Machine, elem Ptr, s Slice, n int) Slice {
	if s.N+n <= s.C {
		return s
	}
	size, more := typeAt(m, elem).Size, s.N+n-s.C
	m.ReadNow(s.P, uint64(s.N)*size, m.UserSite())
	grown := m.Append(Slice{P: s.P, N: s.C, C: s.C}, Slice{P: New(m, elem, more), N: more}, program.ValueClass(TypeID(elem)), size, 0)
	grown.N = s.N
	return grown
}

func IsZero(m *Machine, t, at Ptr) bool {
	v := valueAt(m, t, at)
	m.View(v, m.UserSite())
	return isZero(m, v)
}

func isZero(m *Machine, v Value) bool {
	switch v.Kind {
	case reflect.Struct:
		for i, f := range v.Fields {
			if f.Name != "_" && !isZero(m, m.Field(v, i)) {
				return false
			}
		}
		return true
	case reflect.Array:
		for i := range int(v.Length) {
			if !isZero(m, m.Element(v.Type, v.At, i)) {
				return false
			}
		}
		return true
	}
	if scalar := m.Scalar(v.Type, m.At(v.At)); scalar != nil {
		return reflect.ValueOf(scalar).IsZero()
	}
	return machine.Load[uint64](m, v.At, 0) == 0
}

func MakeMap(m *Machine, t Ptr) Ptr { return m.MakeMap(program.ContainerClass(typeAt(m, t).ID)) }

func MakeChan(m *Machine, t Ptr, capacity int) Ptr {
	return m.MakeChan(program.ContainerClass(typeAt(m, t).ID), capacity, 0)
}

// The operations on maps make their access first, because with the user's site they could yield.

func MapGet(m *Machine, t, target, key, value Ptr) bool {
	if target != 0 {
		m.ReadNow(target, 8, m.UserSite())
	}
	return m.MapGet(target, TypeID(t), m.View(valueAt(m, Key(m, t), key), m.UserSite()), m.At(value), 0)
}

// MapSet deletes the key if there is no value.
func MapSet(m *Machine, t, target, key, value Ptr) {
	if m.YieldsIfObserved(target, 8) {
		return
	}
	site := m.UserSite()
	if target != 0 {
		m.WriteNow(target, 8, site)
	}
	if at := m.View(valueAt(m, Key(m, t), key), site); value == 0 {
		m.MapDelete(target, TypeID(t), at, 0)
	} else {
		m.MapSet(target, at, m.View(valueAt(m, Elem(m, t), value), site), 0)
	}
}

// StartRange yields to choose an order.
func StartRange(m *Machine, target, iterator Ptr) {
	if it := m.MapRange(target, m.UserSite()); !m.Unwinding {
		m.Store(iterator, unsafe.Pointer(&it), uint64(unsafe.Sizeof(it)), 0)
	}
}

func NextEntry(m *Machine, iterator, key, value Ptr) bool {
	it := machine.Load[machine.MapIterator](m, iterator, 0)
	if it.Map != 0 {
		m.ReadNow(it.Map, 8, m.UserSite())
	}
	found := m.MapNext(&it, m.At(key), m.At(value), 0)
	m.Store(iterator, unsafe.Pointer(&it), uint64(unsafe.Sizeof(it)), 0)
	return found
}

// Pass puts a tuple where a function looks for its arguments or its caller for the results, after the receiver if
// there is one.
func Pass(m *Machine, tuple, at, receiver Ptr, hasReceiver bool) {
	to, size := m.IO, m.Types[tuple].Size
	if hasReceiver {
		*(*Ptr)(to), to = receiver, unsafe.Add(to, 8)
	}
	copy(machine.Bytes(to, size), machine.Bytes(m.At(at), size))
}

// Take is the other side of Pass.
func Take(m *Machine, tuple Ptr) Ptr { return m.NewValue(m.Types[tuple], m.IO).At }

func MethodCode(m *Machine, boxed Iface, selector int) (code, receiver Ptr) {
	return m.MethodValue(boxed, selector, 0), boxed.P
}

// Code is the same for all closures of one function.
func Code(m *Machine, function Ptr) Ptr { return Ptr(m.FunctionOf(function)) }

func Delegate(m *Machine, claimed bool, function Ptr) { m.Delegate(claimed, m.FunctionOf(function)) }
