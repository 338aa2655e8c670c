package program

import (
	"reflect"
	"unsafe"
)

// Ptr is an object's number in its upper half and an offset in its lower half. Pointers, maps, channels and function
// values are all a Ptr; a function without captured variables is its own number, in object 0.
type Ptr uint64

// Str, Slice and Iface have the sizes that Go gives them, so that a struct's layout is Go's.
type Str struct {
	P Ptr
	N int
}

type Slice struct {
	P    Ptr
	N, C int
}

// Iface holds a reference in P, and any other value in an object that P points to and nothing writes to.
type Iface struct {
	T TypeID
	P Ptr
}

type TypeID uint64

// The exporter numbers these first.
const (
	ByteType TypeID = iota + 1
	RuneType
	IntType
	PointerType
	StringType
)

// Type is described in src/compile/frontend/ir.ts. A tuple is a struct whose fields each start at a word.
type Type struct {
	ID                  TypeID       `json:"-"`
	Kind                reflect.Kind `json:"-"`
	KindName            string       `json:"kind"`
	Size, Align         uint64
	Text, Name, Package string
	Elem, Key           TypeID
	Length              uint64
	Direction           reflect.ChanDir
	Fields              []Field
	Params, Results     TypeID
	Variadic            bool
	Methods             []Method
	RoughText           bool
	Live                bool
	// Cell marks the type with which the model of reflect selects on channels of any type: a pointer to the value.
	Cell       bool
	Underlying TypeID

	// Pointer is the type of a pointer to this one, if the program has that.
	Pointer    TypeID `json:"-"`
	Comparable bool   `json:"-"`
	analysed   bool
	// Plain says that equal values have equal bytes, and the reverse.
	Plain    bool
	pointers []uint32
}

type Field struct {
	Name, Package, Tag string
	Type               TypeID
	Offset             uint64
	Embedded           bool
}

// Method has no Function in an interface type, or where the exporter saw no call.
type Method struct{ Selector, Function int }

type Selector struct {
	Name, Package string
	Type          TypeID
}

// IsReference reports whether a value is one Ptr.
func (t *Type) IsReference() bool {
	switch t.Kind {
	case reflect.Pointer, reflect.UnsafePointer, reflect.Map, reflect.Chan, reflect.Func:
		return true
	}
	return false
}

func (t *Type) IsReflectValue() bool { return t.Name == "Value" && t.Package == "reflect" }

func Words(size uint64) uint32 { return uint32((size + 7) / 8) }

func (p *Program) analyse(t *Type) {
	if t.analysed {
		return
	}
	t.analysed, t.Comparable, t.Plain = true, true, true
	include := func(id TypeID, offset, count uint64) {
		part := p.Types[id]
		p.analyse(part)
		t.Comparable, t.Plain = t.Comparable && part.Comparable, t.Plain && part.Plain
		for i := uint64(0); i < count && len(part.pointers) > 0 && t.Size <= LargestObject; i++ {
			for _, inner := range part.pointers {
				t.pointers = append(t.pointers, uint32(offset+i*part.Size)+inner)
			}
		}
	}
	switch t.Kind {
	case reflect.Struct:
		for _, f := range t.Fields {
			include(f.Type, f.Offset, 1)
			t.Plain = t.Plain && f.Name != "_" && !t.IsReflectValue()
		}
	case reflect.Array:
		include(t.Elem, 0, t.Length)
	case reflect.Interface:
		t.pointers, t.Plain = []uint32{8}, false
	case reflect.String:
		t.pointers, t.Plain = []uint32{0}, false
	case reflect.Slice, reflect.Map, reflect.Func:
		t.pointers, t.Comparable, t.Plain = []uint32{0}, false, false
	case reflect.Pointer, reflect.UnsafePointer, reflect.Chan:
		t.pointers = []uint32{0}
	case reflect.Float32, reflect.Float64, reflect.Complex64, reflect.Complex128:
		t.Plain = false
	}
}

// Bytes views native memory.
func Bytes(at unsafe.Pointer, size uint64) []byte { return unsafe.Slice((*byte)(at), size) }

func (p Ptr) Object() uint32 { return uint32(p >> 32) }

func (p Ptr) Offset() uint32 { return uint32(p) }

func PointerTo(object uint32) Ptr                     { return Ptr(object) << 32 }
func WithObject(pointer uint64, object uint32) uint64 { return uint64(object)<<32 | pointer&0xffffffff }

// Object 0 is nil.
const (
	emptyObject   = 1
	stringsObject = 2
	// firstGlobal is the object of the first package variable.
	firstGlobal = 3

	LargestObject = 1<<31 - 1
)

const (
	// Empty is the address of all that has no size.
	Empty Ptr = emptyObject << 32
	// Text is the address of the constant strings.
	Text Ptr = stringsObject << 32
)

// Global is the address of a package variable.
func Global(number int) Ptr { return PointerTo(uint32(firstGlobal + number)) }
