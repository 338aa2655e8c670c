package stubborn

import (
	"go2pins/machine"
	"math/bits"
	"slices"
)

// future lists what the runs from a state will touch, by that state's numbers for objects and goroutines. Each entry
// has a set of predecessors: the goroutines that must take a step before it, and the addresses whose releases so far
// happen before it. This is Elmas et al.'s Goldilocks, run backwards. Where runs differ in the predecessors of an
// access, the smallest sets are kept, so that an access never seems better ordered than it is.
type future struct {
	entries []entry
	// rows has width words for each entry, with a bit for each of the predecessors.
	rows         []uint64
	width        int
	predecessors []predecessor
	// buckets start the chains of entries, by a hash of the object. They count from 1, and a stored future has none.
	buckets []int32
	// work counts the entries that have been looked at.
	work int64
}

type entry struct {
	machine.Contact
	// owner is the goroutine that will make the access, or start the one that does.
	owner, next int32
	isDropped   bool
}

type predecessor struct {
	kind          predecessorKind
	object, index uint32
}

type predecessorKind uint8

const (
	unused predecessorKind = iota
	aGoroutine
	// quiescence precedes what happens only after no goroutine could move.
	quiescence
	aRelease
	// A value in a channel's buffer, and the room for one, are counted from the next to be used.
	aValue
	aRoom
)

func goroutine(id int32) predecessor { return predecessor{aGoroutine, 0, uint32(id)} }

// mostAlternatives is the number of sets that are kept apart for one access of one goroutine that may race.
const mostAlternatives = 4

func newFuture() *future {
	f := &future{width: 1}
	f.index()
	return f
}

func (f *future) bytes() int64 {
	return int64(160 + 28*cap(f.entries) + 8*cap(f.rows) + 12*cap(f.predecessors))
}

// copyOf reuses the memory of f, which then needs an index.
func (f *future) copyOf(other *future) *future {
	f.entries, f.rows = append(f.entries[:0], other.entries...), append(f.rows[:0], other.rows...)
	f.predecessors, f.width = append(f.predecessors[:0], other.predecessors...), other.width
	return f
}

func (f *future) row(i int) []uint64 { return f.rows[i*f.width:][:f.width] }

func (f *future) has(i, bit int) bool {
	return bit >= 0 && f.rows[i*f.width+bit/64]>>(bit%64)&1 != 0
}

// find returns the bit of a predecessor, or -1.
func (f *future) find(p predecessor) int { return slices.Index(f.predecessors, p) }

func (f *future) bitOf(p predecessor) int {
	bit := f.find(p)
	if bit < 0 {
		bit = f.find(predecessor{})
	}
	if bit < 0 {
		bit, f.predecessors = len(f.predecessors), append(f.predecessors, p)
	}
	if f.predecessors[bit] = p; bit == 64*f.width {
		wider := make([]uint64, 0, 2*len(f.rows))
		for i := range f.entries {
			wider = append(append(wider, f.row(i)...), 0)
		}
		f.rows, f.width = wider, f.width+1
	}
	return bit
}

// precede makes earlier a predecessor of all that later is one of.
func (f *future) precede(earlier, later predecessor) {
	from := f.find(later)
	if from < 0 {
		return
	}
	to := f.bitOf(earlier)
	for at := 0; at < len(f.rows); at += f.width {
		f.rows[at+to/64] |= f.rows[at+from/64] >> (from % 64) & 1 << (to % 64)
	}
	f.work += int64(len(f.entries) / 4)
}

func (f *future) forget(bit int) {
	if bit >= 0 {
		f.predecessors[bit] = predecessor{}
		for at := bit / 64; at < len(f.rows); at += f.width {
			f.rows[at] &^= 1 << (bit % 64)
		}
	}
}

func (f *future) bucket(object uint32) *int32 {
	return &f.buckets[int(object*0x9e3779b1>>8)&(len(f.buckets)-1)]
}

// index removes the dropped entries, and chains the others.
func (f *future) index() {
	size := 16 << bits.Len(uint(len(f.entries)/16))
	f.buckets = slices.Grow(f.buckets[:0], size)[:size]
	clear(f.buckets)
	kept := 0
	for i, e := range f.entries {
		if !e.isDropped {
			if kept != i {
				copy(f.row(kept), f.row(i))
			}
			first := f.bucket(e.Object)
			e.next, *first = *first, int32(kept+1)
			f.entries[kept], kept = e, kept+1
		}
	}
	f.entries, f.rows, f.work = f.entries[:kept], f.rows[:kept*f.width], f.work+int64(len(f.entries))
}

// overlapping lists the entries that share an offset with a contact.
func (f *future) overlapping(c *machine.Contact) func(func(int, *entry) bool) {
	return func(yield func(int, *entry) bool) {
		for at := *f.bucket(c.Object); at != 0; at = f.entries[at-1].next {
			f.work++
			if e := &f.entries[at-1]; e.Overlaps(c) && !e.isDropped && !yield(int(at-1), e) {
				return
			}
		}
	}
}

func isSubset(a, b []uint64) bool {
	for i := range a {
		if a[i]&^b[i] != 0 {
			return false
		}
	}
	return true
}

// covers reports that whatever conflicts or races with b does so with a.
func covers(a, b *machine.Contact) bool {
	return a.From <= b.From && b.To <= a.To && a.Watch == b.Watch && (a.Effect == b.Effect || a.Effect == machine.Writes)
}

// add enters an access, unless another stands for it. It may change row.
func (f *future) add(c machine.Contact, owner int32, row []uint64) {
	alternatives := 0
	for i, e := range f.overlapping(&c) {
		switch other := f.row(i); {
		case covers(&e.Contact, &c) && isSubset(other, row):
			return
		case covers(&c, &e.Contact) && isSubset(row, other):
			e.isDropped = true
		case e.Contact == c && e.owner == owner:
			if alternatives++; c.Watch == machine.Unwatched || alternatives == mostAlternatives {
				for word := range row {
					other[word] &= row[word]
				}
				return
			}
		}
	}
	first := f.bucket(c.Object)
	f.entries, f.rows = append(f.entries, entry{Contact: c, owner: owner, next: *first}), append(f.rows, row...)
	if *first = int32(len(f.entries)); len(f.entries) > 4*len(f.buckets) {
		f.index()
	}
}

// addNext enters an access that a goroutine makes before it waits for any other.
func (f *future) addNext(c machine.Contact, owner int32, scratch *[]uint64) {
	bit := f.bitOf(goroutine(owner))
	row := zeroed(scratch, f.width)
	row[bit/64] = 1 << (bit % 64)
	f.add(c, owner, row)
}

// merge adds the entries of another future of the same state.
func (f *future) merge(other *future, scratch *[]uint64) {
	own := make([]int, len(other.predecessors))
	for bit, p := range other.predecessors {
		if p.kind != unused {
			own[bit] = f.bitOf(p)
		}
	}
	for i, e := range other.entries {
		if e.isDropped {
			continue
		}
		row := zeroed(scratch, f.width)
		for word, rest := range other.row(i) {
			for ; rest != 0; rest &= rest - 1 {
				bit := own[64*word+bits.TrailingZeros64(rest)]
				row[bit/64] |= 1 << (bit % 64)
				f.work++
			}
		}
		f.add(e.Contact, e.owner, row)
	}
}

func zeroed[T any](buffer *[]T, length int) []T {
	*buffer = slices.Grow((*buffer)[:0], length)[:length]
	clear(*buffer)
	return *buffer
}
