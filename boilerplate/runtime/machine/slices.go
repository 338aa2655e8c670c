package machine

import (
	"fmt"
	"slices"
	"strconv"
	"sync"
)

// largestAllocation is the size past which Go panics and does not try.
const largestAllocation = 1 << 48

// Index is an index of any integer type. An unsigned one that does not fit an int is negative here.
type Index struct {
	Value    int
	Unsigned bool
}

func (i Index) isNegative() bool { return i.Value < 0 && !i.Unsigned }

func (i Index) String() string {
	if i.Unsigned {
		return strconv.FormatUint(uint64(i.Value), 10)
	}
	return strconv.Itoa(i.Value)
}

//go:noinline
func (m *Machine) CheckIndex(i Index, length int, site SiteID) int {
	if uint(i.Value) >= uint(length) {
		if i.isNegative() {
			m.fault(site, faultRuntime, "index out of range [%v]", i)
		}
		m.fault(site, faultRuntime, "index out of range [%v] with length %d", i, length)
	}
	return i.Value
}

func (m *Machine) checkBounds(low, high Index, most *Index, capacity int, measure string, site SiteID) {
	check := func(i Index, limit int, negative, beyond string) {
		if uint(i.Value) <= uint(limit) {
			return
		}
		text := fmt.Sprintf(beyond, i, limit)
		if i.isNegative() {
			text = fmt.Sprintf(negative, i)
		}
		m.fault(site, faultRuntime, "slice bounds out of range %s", text)
	}
	if most == nil && uint(high.Value) <= uint(capacity) && uint(low.Value) <= uint(high.Value) {
		return
	} else if most == nil {
		check(high, capacity, "[:%v]", "[:%v] with "+measure+" %d")
		check(low, high.Value, "[%v:]", "[%v:%d]")
		return
	}
	check(*most, capacity, "[::%v]", "[::%v] with "+measure+" %d")
	check(high, most.Value, "[:%v:]", "[:%v:%d]")
	check(low, high.Value, "[%v::]", "[%v:%d:]")
}

func measureOf(isArray bool) string {
	if isArray {
		return "length"
	}
	return "capacity"
}

func (m *Machine) Reslice(s Slice, size uint64, low, high Index, isArray bool, site SiteID) Slice {
	m.checkBounds(low, high, nil, s.C, measureOf(isArray), site)
	return cut(s, size, low.Value, high.Value, s.C)
}

func (m *Machine) Reslice3(s Slice, size uint64, low, high, most Index, isArray bool, site SiteID) Slice {
	m.checkBounds(low, high, &most, s.C, measureOf(isArray), site)
	return cut(s, size, low.Value, high.Value, most.Value)
}

func cut(s Slice, size uint64, low, high, most int) Slice {
	if low == most {
		return Slice{P: s.P}
	}
	return Slice{P: s.P + Ptr(uint64(low)*size), N: high - low, C: most - low}
}

func (m *Machine) MakeSlice(class ClassID, size uint64, length, capacity int, site SiteID) Slice {
	fits := func(n int) bool { return n >= 0 && (size == 0 || uint64(n) <= largestAllocation/size) }
	if !fits(length) {
		m.fault(site, faultRuntime, "makeslice: len out of range")
	}
	if !fits(capacity) || capacity < length {
		m.fault(site, faultRuntime, "makeslice: cap out of range")
	}
	m.here(site)
	return Slice{P: m.New(class, size*uint64(capacity)), N: length, C: capacity}
}

func (m *Machine) SliceToArray(s Slice, length int, site SiteID) Ptr {
	if s.N < length {
		m.fault(site, faultRuntime, "cannot convert slice with length %d to array or pointer to array with length %d", s.N, length)
	}
	return s.P
}

// UnsafeLength checks the arguments of unsafe.Slice and unsafe.String.
func (m *Machine) UnsafeLength(name string, p Ptr, length int, size uint64, site SiteID) int {
	if length < 0 || size > 0 && uint64(length) > (1<<63)/size || p != 0 && uint64(length)*size > -uint64(p) {
		m.fault(site, faultRuntime, "unsafe.%s: len out of range", name)
	}
	if p == 0 && length > 0 {
		m.fault(site, faultRuntime, "unsafe.%s: ptr is nil and len is not zero", name)
	}
	return length
}

func (m *Machine) move(to, from Ptr, size uint64, site SiteID) {
	source := m.ReadNow(from, size, site)
	copy(m.WriteNow(to, size, site), source)
	if m.Exposed {
		m.Publish(to, size)
	}
}

// Append, Copy and Clear are repeated after they yield.
func (m *Machine) Append(s, more Slice, class ClassID, size uint64, site SiteID) Slice {
	length, end := s.N+more.N, s.P+Ptr(uint64(s.N)*size)
	if length < 0 {
		m.fault(site, faultRuntime, "growslice: len out of range")
	}
	if length > s.C {
		end = s.P
	}
	if m.yieldsBeforeWrite(end, uint64(more.N)*size, more.P, site) {
		return s
	}
	if length > s.C {
		capacity := grownCapacity(s.C, length, size, len(m.Classes[class].Pointers) > 0)
		p := m.New(class, uint64(capacity)*size)
		m.move(p, s.P, uint64(s.N)*size, site)
		s.P, s.C = p, capacity
	}
	m.move(s.P+Ptr(uint64(s.N)*size), more.P, uint64(more.N)*size, site)
	return Slice{P: s.P, N: length, C: s.C}
}

func (m *Machine) Copy(to, from Slice, size uint64, site SiteID) int {
	n := min(to.N, from.N)
	if !m.yieldsBeforeWrite(to.P, uint64(n)*size, from.P, site) {
		m.move(to.P, from.P, uint64(n)*size, site)
	}
	return n
}

func (m *Machine) Clear(s Slice, size uint64, site SiteID) {
	if !m.yieldsBeforeWrite(s.P, uint64(s.N)*size, 0, site) {
		clear(m.WriteNow(s.P, uint64(s.N)*size, site))
	}
}

// grownCapacity follows Go's own rule, since the capacity decides whether two slices share memory.
func grownCapacity(old, needed int, size uint64, hasPointers bool) int {
	if size == 0 {
		return needed
	}
	capacity := max(needed, 2*old)
	if needed <= 2*old && old >= 256 {
		for capacity = old; capacity < needed; {
			capacity += (capacity + 3*256) / 4
		}
	}
	return int(roundUpSize(uint64(capacity)*size, hasPointers) / size)
}

const largestSizeClass = 32 << 10

// sizeClasses asks the allocator of the Go that built the model.
var sizeClasses = sync.OnceValue(func() (sizes []uint64) {
	for size := 0; size < largestSizeClass; {
		grown = slices.Grow([]byte(nil), size+1)
		size = cap(grown)
		sizes = append(sizes, uint64(size))
	}
	return sizes
})

var grown []byte // keeps the slices above off the stack, where they would get other capacities

func roundUpSize(size uint64, hasPointers bool) uint64 {
	const header, page = 8, 8 << 10
	if size == 0 || size > largestSizeClass-header {
		return (size + page - 1) / page * page
	}
	var extra uint64
	if hasPointers && size > 512 {
		extra = header
	}
	i, _ := slices.BinarySearch(sizeClasses(), size+extra)
	return sizeClasses()[i] - extra
}
