package machine

import (
	"go2pins/program"
	"strings"
	"unicode/utf8"
	"unsafe"
)

// String views a string of the model. The view is valid until the next Load.
func (m *Machine) String(s Str) string {
	if s.N == 0 {
		return ""
	}
	return unsafe.String((*byte)(m.Read(s.P, uint64(s.N), 0)), s.N)
}

func (m *Machine) CopyString(s Str) string { return strings.Clone(m.String(s)) }

func (m *Machine) NewString(s string) Str {
	if s == "" {
		return Str{}
	}
	p := m.New(program.ValueClass(program.ByteType), uint64(len(s)))
	copy(Bytes(m.At(p), uint64(len(s))), s)
	return Str{P: p, N: len(s)}
}

func (m *Machine) Concat(a, b Str) Str {
	if a.N == 0 {
		return b
	} else if b.N == 0 {
		return a
	}
	size := uint64(a.N + b.N)
	p := m.New(program.ValueClass(program.ByteType), size)
	bytes := Bytes(m.At(p), size)
	copy(bytes[copy(bytes, m.String(a)):], m.String(b))
	return Str{P: p, N: int(size)}
}

//go:noinline
func (m *Machine) Compare(a, b Str) int { return strings.Compare(m.String(a), m.String(b)) }

//go:noinline
func (m *Machine) SameString(a, b Str) bool {
	return a.N == b.N && (a.P == b.P || m.String(a) == m.String(b))
}

//go:noinline
func (m *Machine) Byte(s Str, i Index, site SiteID) byte {
	m.CheckIndex(i, s.N, site)
	return *(*byte)(m.At(s.P + Ptr(i.Value)))
}

func (m *Machine) Substring(s Str, low, high Index, site SiteID) Str {
	m.checkBounds(low, high, nil, s.N, "length", site)
	if low.Value == high.Value {
		return Str{}
	}
	return Str{P: s.P + Ptr(low.Value), N: high.Value - low.Value}
}

func (m *Machine) RuneToString(r int64) Str {
	if int64(rune(r)) != r {
		r = utf8.RuneError
	}
	return m.NewString(string(rune(r)))
}

// BytesToString and RunesToString are repeated after they yield.
func (m *Machine) BytesToString(s Slice, site SiteID) Str {
	if s.N == 0 {
		return Str{}
	}
	at := m.Read(s.P, uint64(s.N), site)
	if at == nil {
		return Str{}
	}
	return m.NewString(unsafe.String((*byte)(at), s.N))
}

func (m *Machine) RunesToString(s Slice, site SiteID) Str {
	if s.N == 0 {
		return Str{}
	}
	at := m.Read(s.P, 4*uint64(s.N), site)
	if at == nil {
		return Str{}
	}
	return m.NewString(string(unsafe.Slice((*rune)(at), s.N)))
}

// NewBytes makes a []byte.
func (m *Machine) NewBytes(s string, class ClassID) Slice {
	capacity := roundUpSize(uint64(len(s)), false)
	p := m.New(class, capacity)
	copy(Bytes(m.At(p), capacity), s)
	return Slice{P: p, N: len(s), C: int(capacity)}
}

func (m *Machine) StringToRunes(s Str, class ClassID) Slice {
	runes := []rune(m.String(s))
	size := roundUpSize(4*uint64(len(runes)), false)
	p := m.New(class, size)
	copy(unsafe.Slice((*rune)(m.At(p)), len(runes)), runes)
	return Slice{P: p, N: len(runes), C: int(size / 4)}
}

// StringIterator is the state of a range over a string.
type StringIterator struct {
	S    Str
	Next int
}

func (m *Machine) NextRune(it *StringIterator) (ok bool, index int, r rune) {
	if it.Next >= it.S.N {
		return false, 0, 0
	}
	r, width := utf8.DecodeRuneInString(m.String(it.S)[it.Next:])
	it.Next += width
	return true, it.Next - width, r
}

func IndexString(m *Machine, s, part Str) int { return strings.Index(m.String(s), m.String(part)) }
