package program

import (
	"math/bits"
	"reflect"
)

// ClassID tells where an object was made, and so where its pointers are.
type ClassID uint32

// Shape is a class as the generator gives it. With Form "value", objects are any number of Types[0]; with "container",
// a map or channel of that type; with "record", one of each of Types, each starting at a word.
type Shape struct {
	Form  Form
	Types []TypeID
	Site  SiteID
}

// Form says how a Shape's types make an object.
type Form string

const (
	formValue     Form = "value"
	formContainer Form = "container"
	formRecord    Form = "record"
)

// These are the bytes before the elements of a map, and of a channel.
const (
	MapHeaderSize     = 8
	ChannelHeaderSize = 16
)

// Class says where the pointers in an object are.
type Class struct {
	Shape
	// An object is a header without pointers, then elements.
	Header, Stride uint32
	Pointers       []uint32
	shift          uint8
}

// ValueClass is the class for values of a type where no site gives a better one.
func ValueClass(t TypeID) ClassID { return ClassID(2 * t) }

// ContainerClass is that for the maps or channels of a type.
func ContainerClass(t TypeID) ClassID { return ClassID(2*t + 1) }

func (p *Program) makeClasses() {
	for id := range TypeID(len(p.Types)) {
		p.addClass(Shape{Form: formValue, Types: []TypeID{id}})
		p.addClass(Shape{Form: formContainer, Types: []TypeID{id}})
	}
	for _, shape := range p.Shapes {
		p.addClass(shape)
	}
	p.CallClass = p.addClass(Shape{Form: formRecord, Types: []TypeID{PointerType, PointerType, PointerType, IntType}})
	p.PanicClass = p.addClass(Shape{Form: formRecord, Types: []TypeID{PointerType, PointerType, IntType, PointerType, IntType, IntType}})
}

func (p *Program) addClass(shape Shape) ClassID {
	c := Class{Shape: shape}
	add := func(ids ...TypeID) {
		for _, id := range ids {
			for _, offset := range p.Types[id].pointers {
				c.Pointers = append(c.Pointers, c.Stride+offset)
			}
			c.Stride += 8 * Words(p.Types[id].Size)
		}
	}
	if shape.Form == formRecord {
		add(shape.Types...)
	} else if t := p.Types[shape.Types[0]]; shape.Form == formValue {
		for t.Kind == reflect.Array {
			t = p.Types[t.Elem]
		}
		c.Stride, c.Pointers = uint32(t.Size), t.pointers
	} else if t.Kind == reflect.Map {
		c.Header = MapHeaderSize
		add(IntType, t.Key, t.Elem)
	} else if t.Kind == reflect.Chan {
		c.Header = ChannelHeaderSize
		add(t.Elem)
	}
	c.shift = uint8(max(0, bits.Len32(max(c.Stride, 1)-1)-6))
	p.Classes = append(p.Classes, c)
	return ClassID(len(p.Classes) - 1)
}

// Mask says which sixty-fourths of an element an access covers.
func (c *Class) Mask(offset uint32, size uint64) uint64 {
	if c.Header != 0 || size >= uint64(c.Stride) {
		return ^uint64(0)
	}
	if offset >= c.Stride {
		offset %= c.Stride
	}
	end := offset + uint32(size)
	if end > c.Stride {
		return ^uint64(0)
	}
	return (2<<((end-1)>>c.shift) - 1) &^ (1<<(offset>>c.shift) - 1)
}
