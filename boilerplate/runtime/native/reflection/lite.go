package reflection

import (
	"reflect"
	"unsafe"

	"go2pins/machine"
)

// What errors, context and sort need.

func IsComparable(m *Machine, value Iface) bool { return m.Types[value.T].Comparable }
func TypeText(m *Machine, value Iface) Str      { return m.NewString(m.Types[value.T].Text) }

// SliceLength is -1 for what is no slice.
func SliceLength(m *Machine, value Iface) int {
	if m.Types[value.T].Kind != reflect.Slice {
		return -1
	}
	return machine.Load[Slice](m, value.P, 0).N
}

func Swap(m *Machine, slice Iface, i, j int) {
	t, s, site := m.Types[slice.T], *(*Slice)(m.At(slice.P)), m.UserSite()
	if uint(i) >= uint(s.N) || uint(j) >= uint(s.N) {
		m.Throw("reflect: slice index out of range")
	}
	a, b := m.Element(t, s.P, i), m.Element(t, s.P, j)
	if m.YieldsIfObserved(a.At, a.Size) {
		return
	}
	saved := append([]byte(nil), m.ReadNow(a.At, a.Size, site)...)
	m.Put(a, m.View(b, site), site)
	m.Put(b, unsafe.Pointer(unsafe.SliceData(saved)), site)
}

// CheckTarget panics as errors.As does for a target that it cannot fill. errorPointer is a *error.
func CheckTarget(m *Machine, target, errorPointer Iface) {
	t := m.Types[target.T]
	if t.Kind != reflect.Pointer || target.P == 0 {
		m.Throw("errors: target must be a non-nil pointer")
	}
	if elem := m.Types[t.Elem]; elem.Kind != reflect.Interface && m.MissingMethod(elem, m.Types[m.Types[errorPointer.T].Elem]) != "" {
		m.Throw("errors: *target must be interface or implement error")
	}
}

// Fill assigns value to *target, if its type allows that.
func Fill(m *Machine, target, value Iface) bool {
	to := Value{Type: m.Types[m.Types[target.T].Elem], At: target.P}
	switch {
	case m.YieldsIfObserved(to.At, to.Size) || !assignable(m, m.Types[value.T], to.Type):
		return false
	case to.Kind == reflect.Interface:
		m.Put(to, unsafe.Pointer(&value), m.UserSite())
	default:
		m.Put(to, m.At(m.Unbox(value).At), m.UserSite())
	}
	return true
}
