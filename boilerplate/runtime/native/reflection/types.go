// Package reflection is the native half of the models of reflect and of the libraries that use it in small ways.
//
// A *reflect.rtype is a type's number, as a pointer into object 0. The types are those that the exporter listed: a
// program that makes another one at run time is unsupported.
package reflection

import (
	"go2pins/program"
	"reflect"
	"slices"
	"strings"
)

// unlisted stands for a type that the program does not have.
const unlisted Ptr = 1<<32 - 1

func typeAt(m *Machine, t Ptr) *Type {
	if t == unlisted {
		m.Unsupported("a type that is made by reflection", 0)
	}
	return m.Types[t]
}

func expect(m *Machine, t Ptr, method string, kinds ...reflect.Kind) *Type {
	found := typeAt(m, t)
	if !slices.Contains(kinds, found.Kind) {
		wrong := "invalid"
		if len(kinds) == 1 {
			wrong = "non-" + kinds[0].String()
		}
		m.Throw("reflect: " + method + " of " + wrong + " type " + found.Text)
	}
	return found
}

func TypeOf(_ *Machine, v Iface) Ptr    { return Ptr(v.T) }
func Kind(m *Machine, t Ptr) uint       { return uint(typeAt(m, t).Kind) }
func Size(m *Machine, t Ptr) uintptr    { return uintptr(typeAt(m, t).Size) }
func Align(m *Machine, t Ptr) int       { return int(typeAt(m, t).Align) }
func Comparable(m *Machine, t Ptr) bool { return typeAt(m, t).Comparable }
func Name(m *Machine, t Ptr) Str        { return m.NewString(typeAt(m, t).Name) }
func PkgPath(m *Machine, t Ptr) Str     { return m.NewString(typeAt(m, t).Package) }
func String(m *Machine, t Ptr) Str      { return m.NewString(m.TextOf(typeAt(m, t))) }
func Key(m *Machine, t Ptr) Ptr         { return Ptr(expect(m, t, "Key", reflect.Map).Key) }
func Length(m *Machine, t Ptr) int      { return int(expect(m, t, "Len", reflect.Array).Length) }
func ChanDir(m *Machine, t Ptr) int     { return int(expect(m, t, "ChanDir", reflect.Chan).Direction) }
func IsVariadic(m *Machine, t Ptr) bool { return expect(m, t, "IsVariadic", reflect.Func).Variadic }
func NumField(m *Machine, t Ptr) int    { return len(expect(m, t, "NumField", reflect.Struct).Fields) }

// Params and Results are tuples, which pass for structs.
func Params(m *Machine, t Ptr) Ptr  { return Ptr(expect(m, t, "In", reflect.Func).Params) }
func Results(m *Machine, t Ptr) Ptr { return Ptr(expect(m, t, "Out", reflect.Func).Results) }

func KindText(m *Machine, kind uint) Str { return m.NewString(reflect.Kind(kind).String()) }
func DirectionText(m *Machine, direction int) Str {
	return m.NewString(reflect.ChanDir(direction).String())
}

func LookUpTag(m *Machine, tag, key Str) (Str, bool) {
	value, ok := reflect.StructTag(m.String(tag)).Lookup(m.String(key))
	return m.NewString(value), ok
}

func Elem(m *Machine, t Ptr) Ptr {
	return Ptr(expect(m, t, "Elem", reflect.Array, reflect.Chan, reflect.Map, reflect.Pointer, reflect.Slice).Elem)
}

func fieldAt(m *Machine, t Ptr, i int) *program.Field {
	if uint(i) >= uint(NumField(m, t)) {
		m.Throw("reflect: Field index out of bounds")
	}
	return &m.Types[t].Fields[i]
}

func FieldLayout(m *Machine, t Ptr, i int) (typ Ptr, offset uintptr, exported, embedded bool) {
	f := fieldAt(m, t, i)
	return Ptr(f.Type), uintptr(f.Offset), f.Package == "", f.Embedded
}

func FieldTexts(m *Machine, t Ptr, i int) (name, path, tag Str) {
	f := fieldAt(m, t, i)
	return m.NewString(f.Name), m.NewString(f.Package), m.NewString(f.Tag)
}

func PointerTo(m *Machine, t Ptr) Ptr {
	if pointer := typeAt(m, t).Pointer; pointer != 0 {
		return Ptr(pointer)
	}
	return unlisted
}

// Compose finds a type without a name. detail is an array's length or a channel's direction.
func Compose(m *Machine, kind uint, key, elem Ptr, detail int) Ptr {
	for _, t := range m.Types {
		if uint(t.Kind) == kind && t.Name == "" && Ptr(t.Key) == key && Ptr(t.Elem) == elem && int(t.Length)+int(t.Direction) == detail {
			return Ptr(t.ID)
		}
	}
	return unlisted
}

// methodsOf lists the methods that reflect shows, in its order.
func methodsOf(m *Machine, t *Type) []program.Method {
	if !t.Live && t.Kind != reflect.Interface {
		m.Unsupported("the methods of "+t.Text+", found by reflection", 0)
	}
	methods := slices.DeleteFunc(slices.Clone(t.Methods), func(method program.Method) bool {
		return t.Kind != reflect.Interface && m.Selectors[method.Selector].Package != ""
	})
	slices.SortFunc(methods, func(a, b program.Method) int {
		x, y := m.Selectors[a.Selector], m.Selectors[b.Selector]
		if (x.Package == "") != (y.Package == "") {
			return strings.Compare(x.Package, y.Package)
		}
		return strings.Compare(x.Name, y.Name)
	})
	return methods
}

func NumMethod(m *Machine, t Ptr) int { return len(methodsOf(m, typeAt(m, t))) }

func MethodAt(m *Machine, t Ptr, i int) (name, path Str, signature Ptr, selector int) {
	methods := methodsOf(m, typeAt(m, t))
	if uint(i) >= uint(len(methods)) {
		m.Throw("reflect: Method index out of range")
	}
	s := m.Selectors[methods[i].Selector]
	return m.NewString(s.Name), m.NewString(s.Package), Ptr(s.Type), methods[i].Selector
}

// WithReceiver is the type of a method expression.
func WithReceiver(m *Machine, receiver, signature Ptr) Ptr {
	method := m.Types[signature]
	wanted := append([]program.Field{{Type: TypeID(receiver)}}, m.Types[method.Params].Fields...)
	for _, t := range m.Types {
		if t.Kind == reflect.Func && t.Name == "" && t.Results == method.Results && t.Variadic == method.Variadic &&
			slices.EqualFunc(m.Types[t.Params].Fields, wanted, func(a, b program.Field) bool { return a.Type == b.Type }) {
			return Ptr(t.ID)
		}
	}
	return unlisted
}

func Assignable(m *Machine, from, to Ptr) bool { return assignable(m, typeAt(m, from), typeAt(m, to)) }

func underlying(t *Type) TypeID {
	if t.Underlying != 0 {
		return t.Underlying
	}
	return t.ID
}

func assignable(m *Machine, from, to *Type) bool {
	switch {
	case from == to:
		return true
	case to.Kind == reflect.Interface:
		return m.MissingMethod(from, to) == ""
	case from.Name != "" && to.Name != "" || from.Kind != to.Kind:
		return false
	}
	return underlying(from) == underlying(to) || from.Kind == reflect.Chan && from.Direction == reflect.BothDir && from.Elem == to.Elem
}

// SameLayout reports whether a conversion between two types changes nothing but the type.
func SameLayout(m *Machine, from, to Ptr) bool {
	a, b := typeAt(m, from), typeAt(m, to)
	if a.Kind == reflect.Pointer && b.Kind == reflect.Pointer && a.Name == "" && b.Name == "" {
		a, b = m.Types[a.Elem], m.Types[b.Elem]
	}
	return sameButForTags(m, m.Types[underlying(a)], m.Types[underlying(b)])
}

func sameButForTags(m *Machine, a, b *Type) bool {
	if a == b || a.Name != "" || b.Name != "" || a.Kind != b.Kind || a.Kind == reflect.Interface {
		return a == b
	}
	same := func(x, y TypeID) bool { return sameButForTags(m, m.Types[x], m.Types[y]) }
	return a.Length == b.Length && a.Direction == b.Direction && a.Variadic == b.Variadic &&
		same(a.Elem, b.Elem) && same(a.Key, b.Key) && same(a.Params, b.Params) && same(a.Results, b.Results) &&
		slices.EqualFunc(a.Fields, b.Fields, func(x, y program.Field) bool {
			return x.Name == y.Name && x.Package == y.Package && x.Embedded == y.Embedded && same(x.Type, y.Type)
		})
}
