package reflect

type Kind uint

const (
	Invalid Kind = iota
	Bool
	Int
	Int8
	Int16
	Int32
	Int64
	Uint
	Uint8
	Uint16
	Uint32
	Uint64
	Uintptr
	Float32
	Float64
	Complex64
	Complex128
	Array
	Chan
	Func
	Interface
	Map
	Pointer
	Slice
	String
	Struct
	UnsafePointer
)

func (k Kind) isInt() bool     { return Int <= k && k <= Int64 }
func (k Kind) isUint() bool    { return Uint <= k && k <= Uintptr }
func (k Kind) isFloat() bool   { return k == Float32 || k == Float64 }
func (k Kind) isComplex() bool { return k == Complex64 || k == Complex128 }

type ChanDir int

type Type interface {
	iterators
	Align() int
	AssignableTo(u Type) bool
	Bits() int
	CanSeq() bool
	CanSeq2() bool
	ChanDir() ChanDir
	Comparable() bool
	ConvertibleTo(u Type) bool
	Elem() Type
	Field(i int) StructField
	FieldAlign() int
	FieldByIndex(index []int) StructField
	FieldByName(name string) (StructField, bool)
	FieldByNameFunc(match func(string) bool) (StructField, bool)
	Implements(u Type) bool
	In(i int) Type
	IsVariadic() bool
	Key() Type
	Kind() Kind
	Len() int
	Method(i int) Method
	MethodByName(name string) (Method, bool)
	Name() string
	NumField() int
	NumIn() int
	NumMethod() int
	NumOut() int
	Out(i int) Type
	OverflowComplex(x complex128) bool
	OverflowFloat(x float64) bool
	OverflowInt(x int64) bool
	OverflowUint(x uint64) bool
	PkgPath() string
	Size() uintptr
	String() string
}

// A *rtype is a type's number, and points to nothing.
type rtype struct{ _ byte }

func TypeOf(value any) Type {
	if value == nil {
		return nil
	}
	return typeOf(value)
}

func TypeFor(pointer any) Type { return typeOf(pointer).elem() }

func PointerTo(t Type) Type              { return listed(t.(*rtype).pointer()) }
func PtrTo(t Type) Type                  { return PointerTo(t) }
func SliceOf(elem Type) Type             { return listed(compose(Slice, nil, elem.(*rtype), 0)) }
func ChanOf(dir ChanDir, elem Type) Type { return listed(compose(Chan, nil, elem.(*rtype), int(dir))) }
func (t *rtype) Elem() Type              { return t.elem() }
func (t *rtype) Key() Type               { return t.key() }
func (t *rtype) FieldAlign() int         { return t.Align() }
func (t *rtype) NumIn() int              { return t.function("NumIn").params().NumField() }
func (t *rtype) NumOut() int             { return t.function("NumOut").results().NumField() }
func (t *rtype) In(i int) Type           { return t.params().fieldType(i) }
func (t *rtype) Out(i int) Type          { return t.results().fieldType(i) }

func ArrayOf(length int, elem Type) Type {
	if length < 0 {
		panic("reflect: negative length passed to ArrayOf")
	}
	return listed(compose(Array, nil, elem.(*rtype), length))
}

func MapOf(key, elem Type) Type {
	if !key.Comparable() {
		panic("reflect.MapOf: invalid key type " + key.String())
	}
	return listed(compose(Map, key.(*rtype), elem.(*rtype), 0))
}

func (t *rtype) must(fits bool, name, method string) *rtype {
	if !fits {
		panic("reflect: " + method + " of non-" + name + " type " + t.String())
	}
	return t
}

func (t *rtype) function(method string) *rtype  { return t.must(t.Kind() == Func, "func", method) }
func (t *rtype) structure(method string) *rtype { return t.must(t.Kind() == Struct, "struct", method) }

func argument(u Type, method string) *rtype {
	if u == nil {
		panic("reflect: nil type passed to Type." + method)
	}
	return u.(*rtype)
}

func (t *rtype) AssignableTo(u Type) bool { return assignable(t, argument(u, "AssignableTo")) }

// listed ends the run as unsupported if the program does not have the type.
func listed(t *rtype) *rtype {
	t.Kind()
	return t
}

func (t *rtype) Implements(u Type) bool {
	if argument(u, "Implements").Kind() != Interface {
		panic("reflect: non-interface type passed to Type.Implements")
	}
	return t.AssignableTo(u)
}

func (t *rtype) Bits() int {
	if k := t.Kind(); k < Int || k > Complex128 {
		panic("reflect: Bits of non-arithmetic Type " + t.String())
	}
	return 8 * int(t.Size())
}

func (t *rtype) OverflowInt(x int64) bool {
	unused := 64 - t.must(t.Kind().isInt(), "int", "OverflowInt").Bits()
	return x<<unused>>unused != x
}

func (t *rtype) OverflowUint(x uint64) bool {
	return x>>t.must(t.Kind().isUint(), "uint", "OverflowUint").Bits() != 0
}

func (t *rtype) OverflowFloat(x float64) bool {
	return t.must(t.Kind().isFloat(), "float", "OverflowFloat").Kind() == Float32 && exceedsSingle(x)
}

func (t *rtype) OverflowComplex(x complex128) bool {
	t.must(t.Kind().isComplex(), "complex", "OverflowComplex")
	return t.Kind() == Complex64 && (exceedsSingle(real(x)) || exceedsSingle(imag(x)))
}

func exceedsSingle(x float64) bool {
	const largest32, largest64 = 0x1p127 * (2 - 0x1p-23), 0x1p1023 * (2 - 0x1p-52)
	x = max(x, -x)
	return largest32 < x && x <= largest64
}
