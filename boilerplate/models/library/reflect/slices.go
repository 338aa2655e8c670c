package reflect

import "unsafe"

// header is a slice of any type.
type header struct {
	data             unsafe.Pointer
	length, capacity int
}

func (v Value) header() *header { return (*header)(v.at) }

// elements also takes arrays and strings.
func (v Value) elements(method string) header {
	switch v.Kind() {
	case Array:
		return header{v.at, v.typ.Len(), v.typ.Len()}
	case String:
		text := v.String()
		return header{unsafe.Pointer(unsafe.StringData(text)), len(text), len(text)}
	}
	v.must(v.Kind() == Slice, method)
	return *v.header()
}

func (v Value) elementType() *rtype {
	if v.Kind() == String {
		return typeOf(byte(0))
	}
	return v.typ.elem()
}

// pointedArray is the type that a pointer must point to, if it is to have a length.
func (v Value) pointedArray(method string) *rtype {
	if v.typ.elem().Kind() != Array {
		panic("reflect: call of reflect.Value." + method + " on ptr to non-array Value")
	}
	return v.typ.elem()
}

// The length of a map or channel does not depend on the types in it.
func (v Value) Len() int {
	switch {
	case v.Kind() == Map:
		return len(*(*map[int]int)(v.at))
	case v.Kind() == Chan:
		return len(*(*chan int)(v.at))
	case v.Kind() == Pointer:
		return v.pointedArray("Len").Len()
	}
	return v.elements("Len").length
}

func (v Value) Cap() int {
	if v.Kind() == Chan {
		return cap(*(*chan int)(v.at))
	} else if v.Kind() == Pointer {
		return v.pointedArray("Cap").Len()
	}
	v.must(v.Kind() != String, "Cap")
	return v.elements("Cap").capacity
}

func (v Value) Index(i int) Value {
	h, flags := v.elements("Index"), v.inherited()
	if uint(i) >= uint(h.length) {
		panic("reflect: " + v.Kind().String() + " index out of range")
	}
	if v.Kind() == Slice || v.Kind() == Array && v.CanAddr() {
		flags |= addressable
	}
	elem := v.elementType()
	return Value{elem, unsafe.Add(h.data, uintptr(i)*elem.Size()), flags}
}

func (v Value) Slice(i, j int) Value {
	if v.Kind() != String {
		return v.slice(i, j, v.elements("Slice").capacity, "Slice")
	}
	if i < 0 || j < i || j > v.Len() {
		panic("reflect.Value.Slice: string slice index out of bounds")
	}
	text := v.String()[i:j]
	return Value{v.typ, unsafe.Pointer(&text), v.inherited()}
}

func (v Value) Slice3(i, j, k int) Value { return v.slice(i, j, k, "Slice3") }

func (v Value) slice(i, j, k int, method string) Value {
	v.must(v.Kind() != String, method)
	h, t := v.elements(method), v.typ
	if v.Kind() == Array {
		if !v.CanAddr() {
			panic("reflect.Value." + method + ": slice of unaddressable array")
		}
		t = compose(Slice, nil, t.elem(), 0)
	}
	if i < 0 || j < i || k < j || k > h.capacity {
		panic("reflect.Value." + method + ": slice index out of bounds")
	}
	if i < k {
		h.data = unsafe.Add(h.data, uintptr(i)*t.elem().Size())
	}
	return Value{t, unsafe.Pointer(&header{h.data, j - i, k - i}), v.inherited()}
}

func MakeSlice(t Type, length, capacity int) Value {
	if t.Kind() != Slice {
		panic("reflect.MakeSlice of non-slice type")
	}
	switch {
	case length < 0:
		panic("reflect.MakeSlice: negative len")
	case capacity < 0:
		panic("reflect.MakeSlice: negative cap")
	case length > capacity:
		panic("reflect.MakeSlice: len > cap")
	}
	return Value{t.(*rtype), unsafe.Pointer(&header{allocate(t.(*rtype).elem(), capacity), length, capacity}), 0}
}

func SliceAt(elem Type, p unsafe.Pointer, n int) Value {
	if size := elem.Size(); n < 0 || size != 0 && uintptr(n) > -uintptr(p)/size && p != nil {
		n = -1
	}
	_ = unsafe.Slice((*byte)(p), min(n, 1)) // it panics as Go does for a bad length
	return Value{SliceOf(elem).(*rtype), unsafe.Pointer(&header{p, n, n}), 0}
}

func (v Value) Bytes() []byte {
	v.must(v.Kind() != String, "Bytes")
	h := v.elements("Bytes")
	if v.typ.elem().Kind() != Uint8 {
		panic("reflect.Value.Bytes of non-byte " + v.Kind().String())
	}
	if v.Kind() == Array && !v.CanAddr() {
		panic("reflect.Value.Bytes of unaddressable byte array")
	}
	return *(*[]byte)(unsafe.Pointer(&h))
}

func (v Value) SetBytes(x []byte) {
	if v.mustBeSettable(v.Kind() == Slice, "SetBytes"); v.typ.elem().Kind() != Uint8 {
		panic("reflect.Value.SetBytes of non-byte slice")
	}
	*(*[]byte)(v.at) = x
}

func (v Value) SetLen(n int) {
	if v.mustBeSettable(v.Kind() == Slice, "SetLen"); uint(n) > uint(v.Cap()) {
		panic("reflect: slice length out of range in SetLen")
	}
	v.header().length = n
}

func (v Value) SetCap(n int) {
	if v.mustBeSettable(v.Kind() == Slice, "SetCap"); n < v.Len() || n > v.Cap() {
		panic("reflect: slice capacity out of range in SetCap")
	}
	v.header().capacity = n
}

func (v Value) Grow(n int) {
	if v.mustBeSettable(v.Kind() == Slice, "Grow"); n < 0 {
		panic("reflect.Value.Grow: negative len")
	} else if v.Len()+n < 0 {
		panic("reflect.Value.Grow: slice overflow")
	}
	if s := (*[]byte)(v.at); len(*s)+n > cap(*s) {
		*s = grow(v.typ.elem(), *s, n)
	}
}

// extended is v with n more elements, and the number that it had.
func (v Value) extended(n int, method string) (Value, int) {
	v.must(v.Kind() == Slice, method)
	v.mustBeExported(method)
	s := grow(v.typ.elem(), *(*[]byte)(v.at), n)
	length := len(s)
	s = s[:length+n]
	return Value{v.typ, unsafe.Pointer(&s), 0}, length
}

func Append(s Value, more ...Value) Value {
	s, length := s.extended(len(more), "Append")
	for i, x := range more {
		s.Index(length + i).Set(x)
	}
	return s
}

func AppendSlice(s, more Value) Value {
	s.must(s.Kind() == Slice, "AppendSlice")
	if more.must(more.Kind() == Slice, "AppendSlice"); s.typ.elem() != more.typ.elem() {
		panic("reflect.AppendSlice: " + s.typ.elem().String() + " != " + more.typ.elem().String())
	}
	s, length := s.extended(more.Len(), "AppendSlice")
	Copy(s.Slice(length, s.Len()), more)
	return s
}

func Copy(to, from Value) int {
	if to.mustBeExported("Copy"); to.Kind() != Slice {
		to.mustBeSettable(to.Kind() == Array, "Copy")
	}
	from.mustBeExported("Copy")
	a, b := to.elements("Copy"), from.elements("Copy")
	if to.elementType() != from.elementType() {
		panic("reflect.Copy: " + to.elementType().String() + " != " + from.elementType().String())
	}
	n := min(a.length, b.length)
	move(to.elementType(), a.data, b.data, n)
	return n
}

func (v Value) Clear() {
	if v.Kind() == Map {
		clear(*(*map[int]int)(v.at))
		return
	}
	v.must(v.Kind() == Slice, "Clear")
	move(v.typ.elem(), v.target(), allocate(v.typ.elem(), v.Len()), v.Len())
}

func Swapper(slice any) func(i, j int) {
	if kind := ValueOf(slice).Kind(); kind != Slice {
		panic(&ValueError{"Swapper", kind})
	}
	return func(i, j int) { swap(slice, i, j) }
}
