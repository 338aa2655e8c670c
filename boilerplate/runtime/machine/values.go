package machine

import (
	"encoding/binary"
	"go2pins/program"
	"unsafe"
)

// Value is a place in the model's memory and its type, for native code that takes values apart.
type Value struct {
	*Type
	At Ptr
}

// Load reads a T without a scheduling point.
func Load[T any](m *Machine, p Ptr, site SiteID) T {
	var value T
	size := uint64(unsafe.Sizeof(value))
	copy(Bytes(unsafe.Pointer(&value), size), m.ReadNow(p, size, site))
	return value
}

// View is the native address of a value that is read without a scheduling point.
func (m *Machine) View(v Value, site SiteID) unsafe.Pointer {
	m.ReadNow(v.At, v.Size, site)
	return m.At(v.At)
}

// NewValue copies a value from native memory into a new object.
func (m *Machine) NewValue(t *Type, from unsafe.Pointer) Value {
	p := m.New(program.ValueClass(t.ID), t.Size)
	copy(Bytes(m.At(p), t.Size), Bytes(from, t.Size))
	return Value{t, p}
}

// Unbox is the value in an interface that is not nil. It must not be written to.
func (m *Machine) Unbox(boxed Iface) Value {
	t := m.Types[boxed.T]
	if t.IsReference() {
		return m.NewValue(t, unsafe.Pointer(&boxed.P))
	}
	return Value{t, boxed.P}
}

// Field is the field of a struct.
func (m *Machine) Field(v Value, i int) Value {
	useFieldsOf(m, v.Type, v.At)
	return Value{m.Types[v.Fields[i].Type], v.At + Ptr(v.Fields[i].Offset)}
}

// Element is one of the elements of an array or slice type that start at first.
func (m *Machine) Element(t *Type, first Ptr, i int) Value {
	elem := m.Types[t.Elem]
	return Value{elem, first + Ptr(uint64(i)*elem.Size)}
}

// Entry is a copy of a key and its value.
type Entry struct{ Key, Value Value }

// MapEntries reads a whole map, for code whose result does not depend on the order.
func (m *Machine) MapEntries(p Ptr, site SiteID) []Entry {
	if p == 0 {
		return nil
	}
	entries := make([]Entry, 0, Load[int](m, p, site))
	t := m.table(p)
	for i := range t.slots {
		if t.hash(i) != 0 {
			entries = append(entries, Entry{m.NewValue(t.key, unsafe.Add(t.slot(i), 8)), m.NewValue(t.elem, unsafe.Add(t.slot(i), t.valueStart))})
		}
	}
	return entries
}

// CloneMap is maps.Clone.
func CloneMap(m *Machine, original Iface) Iface {
	if original.P == 0 {
		return original
	}
	m.ReadNow(original.P, 8, m.UserSite())
	o := *m.Object(original.P)
	p := m.New(o.Class(), uint64(o.Size()))
	copy(Bytes(m.At(p), uint64(o.Size())), Bytes(o.Data(), uint64(o.Size())))
	return Iface{T: original.T, P: p}
}

// Put writes a value from native memory without a scheduling point.
func (m *Machine) Put(to Value, from unsafe.Pointer, site SiteID) {
	copy(m.WriteNow(to.At, to.Size, site), Bytes(from, to.Size))
	if m.Exposed {
		m.Publish(to.At, to.Size)
	}
}

// Fill makes the stores that a stretch of the constant strings lists: each is an offset of four bytes, a size of one,
// and the value.
//
//go:noinline
func (m *Machine) Fill(base Ptr, start, length int, site SiteID) {
	for rest := m.Strings[start:][:length]; len(rest) > 0; {
		to := m.WriteNow(base+Ptr(binary.LittleEndian.Uint32(rest)), uint64(rest[4]), site)
		rest = rest[5+copy(to, rest[5:]):]
	}
}

// cellOf is valueOf for the model of reflect, whose selects take channels of any type: a case has a pointer to the value.
func (m *Machine) cellOf(g *Goroutine, index int) (Ptr, uint64) {
	elem := m.Types[m.Types[m.Classes[m.ClassOf(m.channelOf(g, index))].Types[0]].Elem]
	c := &m.Sites[g.b].Cases[index]
	slot := (*Ptr)(unsafe.Add(m.Writable(g.a).Data(), c.Offset+8))
	if !c.Send {
		*slot = m.New(program.ValueClass(elem.ID), elem.Size)
	}
	return *slot, elem.Size
}

// TextOf is a type's name for the program to see. A single run would print a rough one as if it were Go's.
func (m *Machine) TextOf(t *Type) string {
	if t.RoughText && m.Single {
		m.Unsupported("the name of the local type "+t.Text+" in generic code", 0)
	}
	return t.Text
}

// Variable keeps the compiler from folding a constant, which it refuses to do where the result overflows.
func Variable[T any](value T) T { return value }
