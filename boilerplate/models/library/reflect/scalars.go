package reflect

import "unsafe"

func (v Value) CanInt() bool     { return v.Kind().isInt() }
func (v Value) CanUint() bool    { return v.Kind().isUint() }
func (v Value) CanFloat() bool   { return v.Kind().isFloat() }
func (v Value) CanComplex() bool { return v.Kind().isComplex() }

func (v Value) OverflowInt(x int64) bool {
	v.must(v.CanInt(), "OverflowInt")
	return v.typ.OverflowInt(x)
}

func (v Value) OverflowUint(x uint64) bool {
	v.must(v.CanUint(), "OverflowUint")
	return v.typ.OverflowUint(x)
}

func (v Value) OverflowFloat(x float64) bool {
	v.must(v.CanFloat(), "OverflowFloat")
	return v.typ.OverflowFloat(x)
}

func (v Value) OverflowComplex(x complex128) bool {
	v.must(v.CanComplex(), "OverflowComplex")
	return v.typ.OverflowComplex(x)
}

func (v Value) bits() uint64 {
	switch v.typ.Size() {
	case 1:
		return uint64(*(*uint8)(v.at))
	case 2:
		return uint64(*(*uint16)(v.at))
	case 4:
		return uint64(*(*uint32)(v.at))
	}
	return *(*uint64)(v.at)
}

// setBits takes the first bytes, which are the lowest.
func (v Value) setBits(x uint64) { move(v.typ, v.at, unsafe.Pointer(&x), 1) }

func (v Value) Bool() bool {
	v.must(v.Kind() == Bool, "Bool")
	return *(*bool)(v.at)
}

func (v Value) Int() int64 {
	v.must(v.CanInt(), "Int")
	unused := 64 - 8*v.typ.Size()
	return int64(v.bits()) << unused >> unused
}

func (v Value) Uint() uint64 {
	v.must(v.CanUint(), "Uint")
	return v.bits()
}

func (v Value) Float() float64 {
	if v.must(v.CanFloat(), "Float"); v.Kind() == Float32 {
		return float64(*(*float32)(v.at))
	}
	return *(*float64)(v.at)
}

func (v Value) Complex() complex128 {
	if v.must(v.CanComplex(), "Complex"); v.Kind() == Complex64 {
		return complex128(*(*complex64)(v.at))
	}
	return *(*complex128)(v.at)
}

func (v Value) String() string {
	switch v.Kind() {
	case Invalid:
		return "<invalid Value>"
	case String:
		return *(*string)(v.at)
	}
	return "<" + v.typ.String() + " Value>"
}

func (v Value) SetBool(x bool) {
	v.mustBeSettable(v.Kind() == Bool, "SetBool")
	*(*bool)(v.at) = x
}

func (v Value) SetInt(x int64) {
	v.mustBeSettable(v.CanInt(), "SetInt")
	v.setBits(uint64(x))
}

func (v Value) SetUint(x uint64) {
	v.mustBeSettable(v.CanUint(), "SetUint")
	v.setBits(x)
}

func (v Value) SetFloat(x float64) {
	if v.mustBeSettable(v.CanFloat(), "SetFloat"); v.Kind() == Float32 {
		*(*float32)(v.at) = float32(x)
	} else {
		*(*float64)(v.at) = x
	}
}

func (v Value) SetComplex(x complex128) {
	if v.mustBeSettable(v.CanComplex(), "SetComplex"); v.Kind() == Complex64 {
		*(*complex64)(v.at) = complex64(x)
	} else {
		*(*complex128)(v.at) = x
	}
}

func (v Value) SetString(x string) {
	v.mustBeSettable(v.Kind() == String, "SetString")
	*(*string)(v.at) = x
}

func (v Value) SetPointer(x unsafe.Pointer) {
	v.mustBeSettable(v.Kind() == UnsafePointer, "SetPointer")
	*(*unsafe.Pointer)(v.at) = x
}
