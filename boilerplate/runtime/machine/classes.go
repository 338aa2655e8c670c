package machine

import (
	"math/bits"
	"reflect"
)

// ClassID tells where an object was made, and so where its pointers are.
type ClassID uint32

// Shape is a class as the generator gives it. With Form "value", objects are any number of Types[0]; with "container",
// a map or channel of that type; with "record", one of each of Types, each starting at a word.
type Shape struct {
	Form  string
	Types []TypeID
	Name  string
	Site  SiteID
}

type class struct {
	Shape
	// An object is a header without pointers, then elements.
	header, stride uint32
	pointers       []uint32
	shift          uint8
}

// ValueClass is the class for values of a type where no site gives a better one.
func ValueClass(t TypeID) ClassID { return ClassID(2 * t) }

// ContainerClass is that for the maps or channels of a type.
func ContainerClass(t TypeID) ClassID { return ClassID(2*t + 1) }

func (p *Program) makeClasses() {
	for id := range TypeID(len(p.Types)) {
		p.addClass(Shape{Form: "value", Types: []TypeID{id}})
		p.addClass(Shape{Form: "container", Types: []TypeID{id}})
	}
	for _, shape := range p.Shapes {
		p.addClass(shape)
	}
	p.callClass = p.addClass(Shape{Form: "record", Types: []TypeID{PointerType, PointerType, PointerType, IntType}})
	p.panicClass = p.addClass(Shape{Form: "record", Types: []TypeID{PointerType, PointerType, IntType, PointerType, IntType, IntType}})
}

func (p *Program) addClass(shape Shape) ClassID {
	c := class{Shape: shape}
	add := func(ids ...TypeID) {
		for _, id := range ids {
			for _, offset := range p.Types[id].pointers {
				c.pointers = append(c.pointers, c.stride+offset)
			}
			c.stride += 8 * words(p.Types[id].Size)
		}
	}
	if shape.Form == "record" {
		add(shape.Types...)
	} else if t := p.Types[shape.Types[0]]; shape.Form == "value" {
		for t.Kind == reflect.Array {
			t = p.Types[t.Elem]
		}
		c.stride, c.pointers = uint32(t.Size), t.pointers
	} else if t.Kind == reflect.Map {
		c.header = mapHeaderSize
		add(IntType, t.Key, t.Elem)
	} else if t.Kind == reflect.Chan {
		c.header = channelHeaderSize
		add(t.Elem)
	}
	c.shift = uint8(max(0, bits.Len32(max(c.stride, 1)-1)-6))
	p.classes = append(p.classes, c)
	return ClassID(len(p.classes) - 1)
}

// parts says which sixty-fourths of an element an access covers.
func (c *class) parts(offset uint32, size uint64) uint64 {
	if c.header != 0 || size >= uint64(c.stride) {
		return ^uint64(0)
	}
	if offset >= c.stride {
		offset %= c.stride
	}
	end := offset + uint32(size)
	if end > c.stride {
		return ^uint64(0)
	}
	return (2<<((end-1)>>c.shift) - 1) &^ (1<<(offset>>c.shift) - 1)
}
