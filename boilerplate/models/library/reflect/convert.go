package reflect

import "go2pins/models/library/fmt"

func (t *rtype) isText() bool {
	if t.Kind() != Slice {
		return false
	}
	elem := t.elem()
	return (convertsNamedText || elem.PkgPath() == "") && (elem.Kind() == Uint8 || elem.Kind() == Int32)
}

// needs is the length that a slice must have to be converted to t, or -1 if none can be.
func (t *rtype) needs(slice *rtype) int {
	if array := t.dereferenced(); slice.Kind() == Slice && array.Kind() == Array && array.elem() == slice.elem() {
		return array.Len()
	}
	return -1
}

func (t *rtype) ConvertibleTo(u Type) bool {
	other := argument(u, "ConvertibleTo")
	from, to := t.Kind(), other.Kind()
	return Int <= from && from <= Float64 && Int <= to && to <= Float64 || from.isComplex() && to.isComplex() ||
		to == String && (from.isInt() || from.isUint() || t.isText()) || from == String && other.isText() ||
		other.needs(t) >= 0 || sameLayout(t, other) || assignable(t, other)
}

func (v Value) CanConvert(t Type) bool {
	if !v.Type().ConvertibleTo(t) {
		return false
	}
	needed := t.(*rtype).needs(v.typ)
	return needed < 0 || needed <= v.Len()
}

func (v Value) Convert(u Type) Value {
	t := u.(*rtype)
	if !v.Type().ConvertibleTo(t) {
		panic("reflect.Value.Convert: value of type " + v.typ.String() + " cannot be converted to type " + t.String())
	}
	result := Value{t, allocate(t, 1), addressable}
	switch from, to := v.Kind(), t.Kind(); {
	case to == Interface:
		*(*any)(result.at) = v.boxed()
	case from == to:
		move(t, result.at, v.at, 1)
	case from.isInt():
		setNumber(result, v.Int())
	case from.isUint():
		setNumber(result, v.Uint())
	case from.isFloat():
		setNumber(result, v.Float())
	case from.isComplex():
		result.SetComplex(v.Complex())
	case from == String && t.elem().Kind() == Uint8:
		*(*[]byte)(result.at) = []byte(v.String())
	case from == String:
		*(*[]rune)(result.at) = []rune(v.String())
	case to == String && v.typ.elem().Kind() == Uint8:
		result.SetString(string(v.Bytes()))
	case to == String:
		result.SetString(string(*(*[]rune)(v.at)))
	case v.Len() < t.needs(v.typ):
		target := "array"
		if to == Pointer {
			target = "pointer to array"
		}
		panic(fmt.Sprintf("reflect: cannot convert slice with length %d to %s with length %d", v.Len(), target, t.needs(v.typ)))
	case to == Array:
		move(t, result.at, v.target(), 1)
	default:
		move(t, result.at, v.at, 1)
	}
	result.flag = v.inherited()
	return result
}

func setNumber[T int64 | uint64 | float64](v Value, x T) {
	switch {
	case v.CanInt():
		v.SetInt(int64(x))
	case v.CanUint():
		v.SetUint(uint64(x))
	case v.CanFloat():
		v.SetFloat(float64(x))
	case T(rune(x)) == x:
		v.SetString(string(rune(x)))
	default:
		v.SetString("\uFFFD")
	}
}
