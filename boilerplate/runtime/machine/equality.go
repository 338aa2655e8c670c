package machine

import (
	"bytes"
	"go2pins/fingerprint"
	"math"
	"reflect"
	"unsafe"
)

// Equal compares two values in native memory.
//
//go:noinline
func (m *Machine) Equal(t TypeID, a, b unsafe.Pointer, site SiteID) bool {
	m.here(site)
	return m.equal(m.Types[t], a, b)
}

//go:noinline
func (m *Machine) SameIface(a, b Iface, site SiteID) bool {
	if a.T != b.T || a.T == 0 {
		return a.T == b.T
	}
	t := m.Types[a.T]
	if !t.Comparable {
		m.fault(site, faultRuntime, "comparing uncomparable type %s", t.Text)
	}
	if t.IsReference() {
		return a.P == b.P
	}
	return m.equal(t, m.At(a.P), m.At(b.P))
}

func (m *Machine) equal(t *Type, a, b unsafe.Pointer) bool {
	if t.Plain {
		return bytes.Equal(Bytes(a, t.Size), Bytes(b, t.Size))
	}
	switch t.Kind {
	case reflect.String:
		return m.SameString(*(*Str)(a), *(*Str)(b))
	case reflect.Interface:
		return m.SameIface(*(*Iface)(a), *(*Iface)(b), 0)
	case reflect.Float32:
		return *(*float32)(a) == *(*float32)(b)
	case reflect.Float64:
		return *(*float64)(a) == *(*float64)(b)
	case reflect.Complex64:
		return *(*complex64)(a) == *(*complex64)(b)
	case reflect.Complex128:
		return *(*complex128)(a) == *(*complex128)(b)
	case reflect.Array:
		elem := m.Types[t.Elem]
		for i := range t.Length {
			if !m.equal(elem, unsafe.Add(a, i*elem.Size), unsafe.Add(b, i*elem.Size)) {
				return false
			}
		}
	case reflect.Struct:
		if t.IsReflectValue() {
			return m.asInGo(a) == m.asInGo(b)
		}
		for _, f := range t.Fields {
			if f.Name != "_" && !m.equal(m.Types[f.Type], unsafe.Add(a, f.Offset), unsafe.Add(b, f.Offset)) {
				return false
			}
		}
	}
	return true
}

// reflectValue is the model's reflect.Value.
type reflectValue struct {
	typ, at Ptr
	flags   uint64
}

// asInGo is a reflect.Value as Go compares it: that holds a reference itself, unless it is addressable, where the model's
// points to a copy.
func (m *Machine) asInGo(value unsafe.Pointer) reflectValue {
	const addressable = 1 << 8
	v := *(*reflectValue)(value)
	if v.typ != 0 && uint64(v.typ) < uint64(len(m.Types)) && v.flags&addressable == 0 && m.Types[TypeID(v.typ)].IsReference() {
		v.at = *(*Ptr)(m.At(v.at))
	}
	return v
}

func (m *Machine) hashKey(t *Type, key unsafe.Pointer, site SiteID) uint64 {
	return m.hashValue(0, t, key, site) | 1<<63
}

func hashWord(hash, word uint64) uint64 {
	return fingerprint.Mix(hash+word+0x9e3779b97f4a7c15, 0xd6e8feb86659fd93)
}

func hashBytes(hash uint64, all []byte) uint64 {
	for ; len(all) > 0; all = all[min(8, len(all)):] {
		var word uint64
		copy(Bytes(unsafe.Pointer(&word), 8), all)
		hash = hashWord(hash, word)
	}
	return hash
}

// hashValue must give the same in every state, so it cannot use the number of an object outside the image.
func (m *Machine) hashValue(hash uint64, t *Type, at unsafe.Pointer, site SiteID) uint64 {
	float := func(hash uint64, f float64) uint64 { return hashWord(hash, math.Float64bits(f+0)) }
	switch t.Kind {
	case reflect.String:
		s := m.String(*(*Str)(at))
		return hashBytes(hash, unsafe.Slice(unsafe.StringData(s), len(s)))
	case reflect.Interface:
		value := *(*Iface)(at)
		if value.T == 0 {
			return hash
		}
		inner := m.Types[value.T]
		if !inner.Comparable {
			m.fault(site, faultRuntime, "hash of unhashable type %s", inner.Text)
		}
		if at = unsafe.Add(at, 8); !inner.IsReference() {
			at = m.At(value.P)
		}
		return m.hashValue(hashWord(hash, uint64(value.T)), inner, at, site)
	case reflect.Pointer, reflect.UnsafePointer, reflect.Chan:
		p := *(*Ptr)(at)
		return hashWord(hash, uint64(m.ClassOf(p))<<32|uint64(p.Offset()))
	case reflect.Float32:
		return float(hash, float64(*(*float32)(at)))
	case reflect.Float64:
		return float(hash, *(*float64)(at))
	case reflect.Complex64:
		return float(float(hash, float64(real(*(*complex64)(at)))), float64(imag(*(*complex64)(at))))
	case reflect.Complex128:
		return float(float(hash, real(*(*complex128)(at))), imag(*(*complex128)(at)))
	case reflect.Array:
		elem := m.Types[t.Elem]
		for i := uint64(0); i < t.Length && t.Size > 0; i++ {
			hash = m.hashValue(hash, elem, unsafe.Add(at, i*elem.Size), site)
		}
		return hash
	case reflect.Struct:
		if t.IsReflectValue() {
			v := m.asInGo(at)
			at = unsafe.Pointer(&v)
		}
		for _, f := range t.Fields {
			if f.Name != "_" {
				hash = m.hashValue(hash, m.Types[f.Type], unsafe.Add(at, f.Offset), site)
			}
		}
		return hash
	}
	return hashBytes(hash, Bytes(at, t.Size))
}
