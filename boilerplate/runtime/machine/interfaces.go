package machine

import (
	"go2pins/program"
	"reflect"
	"unsafe"
)

// Box puts a value from native memory in an interface.
//
//go:noinline
func (m *Machine) Box(id TypeID, value unsafe.Pointer) Iface {
	t := m.Types[id]
	if t.IsReference() {
		return Iface{T: id, P: *(*Ptr)(value)}
	}
	p := m.New(program.ValueClass(id), t.Size)
	copy(Bytes(m.At(p), t.Size), Bytes(value, t.Size))
	return Iface{T: id, P: p}
}

// MethodValue is the function that a selector calls on an interface's value. Its receiver is value.P.
//
//go:noinline
func (m *Machine) MethodValue(value Iface, selector int, site SiteID) Ptr {
	if value.T == 0 {
		m.NilFault(site)
	}
	t := m.Types[value.T]
	for _, method := range t.Methods {
		if method.Selector == selector && method.Function != 0 && m.Functions[method.Function] != nil {
			return Ptr(method.Function)
		}
	}
	m.Unsupported("the method "+m.Selectors[selector].Name+" of "+t.Text+", found by reflection", site)
	return 0
}

// MissingMethod is the name of a method of an interface type that t lacks, or "".
func (m *Machine) MissingMethod(t, wanted *Type) string {
	if len(wanted.Methods) > 0 && !t.Live && t.Kind != reflect.Interface {
		m.Unsupported("the methods of "+t.Text+", found by reflection", 0)
	}
wanted:
	for _, w := range wanted.Methods {
		for _, method := range t.Methods {
			if method.Selector == w.Selector {
				continue wanted
			}
		}
		return m.Selectors[w.Selector].Name
	}
	return ""
}

//go:noinline
func (m *Machine) Implements(value Iface, wanted TypeID) bool {
	return value.T != 0 && m.MissingMethod(m.Types[value.T], m.Types[wanted]) == ""
}

//go:noinline
func (m *Machine) AssertionFault(value Iface, static, wanted TypeID, site SiteID) {
	from, to := m.Types[static].Text, m.Types[wanted]
	switch have := m.Types[value.T]; {
	case value.T == 0 && to.Kind == reflect.Interface:
		m.fault(site, faultAssertion, "interface conversion: interface is nil, not %s", to.Text)
	case value.T == 0:
		m.fault(site, faultAssertion, "interface conversion: %s is nil, not %s", from, to.Text)
	case to.Kind == reflect.Interface:
		m.fault(site, faultAssertion, "interface conversion: %s is not %s: missing method %s", have.Text, to.Text, m.MissingMethod(have, to))
	case have.Text != to.Text:
		m.fault(site, faultAssertion, "interface conversion: %s is %s, not %s", from, have.Text, to.Text)
	case have.Package != to.Package:
		m.fault(site, faultAssertion, "interface conversion: %s is %s, not %s (types from different packages)", from, have.Text, to.Text)
	default:
		m.fault(site, faultAssertion, "interface conversion: %s is %s, not %s (types from different scopes)", from, have.Text, to.Text)
	}
}
