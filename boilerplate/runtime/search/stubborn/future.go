package stubborn

import (
	"go2pins/machine"
	"slices"
)

// future lists what the runs from a state will touch, by that state's numbers for objects and goroutines. Each entry
// has a set of predecessors: the goroutines that must take a step before it, and the addresses whose releases so far
// happen before it. This is Elmas et al.'s Goldilocks, run backwards. Where runs differ in the predecessors of an
// access, the smallest sets are kept, so that an access never seems better ordered than it is.
type future struct {
	accesses
	table
}

// stored is a future in which nothing can be looked up.
type stored struct {
	entries []entry
	table
}

type table struct {
	// rows has width words for each entry, with a bit for each of the predecessors.
	rows         []uint64
	width        int
	predecessors []predecessor
	prospects
}

type entry struct {
	machine.Contact
	isDropped bool
	// owner is the goroutine that will make the access, or start the one that does.
	owner int32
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

// covers reports that whatever conflicts or races with b does so with a.
func covers(a, b *machine.Contact) bool {
	return a.From <= b.From && b.To <= a.To && a.Watch == b.Watch && (a.Effect == b.Effect || a.Effect == machine.Writes)
}

func (f *future) reset() {
	f.entries, f.rows, f.predecessors, f.width, f.prospects = f.entries[:0], f.rows[:0], f.predecessors[:0], 1, prospects{}
	f.chain(0)
}

func (f *stored) bytes() int64 {
	return int64(112 + 24*cap(f.entries) + 8*cap(f.rows) + 12*cap(f.predecessors))
}

// stored returns a copy without the dropped entries.
func (f *future) stored() *stored {
	count := 0
	for i := range f.entries {
		if !f.entries[i].isDropped {
			count++
		}
	}
	kept := &stored{make([]entry, 0, count), table{make([]uint64, 0, count*f.width), f.width, slices.Clone(f.predecessors), f.prospects}}
	for i := range f.entries {
		if !f.entries[i].isDropped {
			kept.entries, kept.rows = append(kept.entries, f.entries[i]), append(kept.rows, f.row(i)...)
		}
	}
	return kept
}

func (f *future) row(i int) []uint64 { return f.rows[i*f.width:][:f.width] }

func (f *future) has(i, bit int) bool {
	return bit >= 0 && f.rows[i*f.width+bit/64]>>(bit%64)&1 != 0
}

// widen makes the rows long enough for the predecessors.
func (f *future) widen() {
	if width := (len(f.predecessors) + 63) / 64; width > f.width {
		wider := make([]uint64, len(f.entries)*width)
		for i := range f.entries {
			copy(wider[i*width:], f.row(i))
		}
		f.rows, f.width = wider, width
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

func intersects(a, b []uint64) bool {
	for i := range a {
		if a[i]&b[i] != 0 {
			return true
		}
	}
	return false
}

// mostAlternatives is the number of sets that are kept apart for one access of one goroutine that may race.
const mostAlternatives = 4

// add enters an access, and reports whether that has added anything.
func (f *future) add(c *machine.Contact, owner int32, row []uint64) bool {
	alternatives := 0
	var weakened []uint64
	for _, found := range f.overlapping(c) {
		i, e := int(found), &f.entries[found]
		switch other := f.row(i); {
		case covers(&e.Contact, c) && isSubset(other, row):
			return false
		case covers(c, &e.Contact) && isSubset(row, other):
			e.isDropped = true
		case e.Contact == *c && e.owner == owner:
			if alternatives++; c.Watch == machine.Unwatched || alternatives == mostAlternatives {
				weakened = other
			}
		}
	}
	if weakened != nil {
		for word := range row {
			weakened[word] &= row[word]
		}
		return true
	}
	f.push(*c, owner)
	if f.rows = append(f.rows, row...); len(f.entries) > len(f.buckets) {
		f.chain(2 * len(f.entries))
	}
	return true
}

func zeroed[T any](buffer *[]T, length int) []T {
	*buffer = slices.Grow((*buffer)[:0], length)[:length]
	clear(*buffer)
	return *buffer
}
