// Package collapse holds states as shared components, with incremental fingerprints and a cache of transitions. It is
// only a quicker way to the states and steps that package machine defines.
package collapse

import (
	"go2pins/fingerprint"
	"go2pins/heap"
	"go2pins/machine"
	"slices"
	"sync"
	"sync/atomic"
)

// Place is where a component is in a state.
type Place = heap.Place

// An exhaustive search holds a state as a component at each place, much as SPIN's collapse compression does. A component is a
// goroutine with its private objects, a shared object, or the records, and is stored once however many states have it.
// A step changes few components, so all that is done for a transition can be in proportion to those.
//
// Shared objects outside the image are the heap. They are numbered from the end of the image on, in the order of Save
// but with gaps.

// ComponentID numbers a component, in no order that anything may depend on.
type ComponentID uint32

// absent is the component of a free slot, of an object that the image has as it is, and of a number past the heap.
const absent ComponentID = 0

// Edit puts a component at a place. A list of them leads from one state to another.
type Edit struct {
	Place     Place
	Component ComponentID
}

// firstFresh is where the numbers of the shared objects that a step has made start, until the heap is numbered again.
const firstFresh = 1 << 31

type component struct {
	// hash stands for all of the component; wiring, for the numbers in links; and shape, for the rest.
	hash, wiring, shape fingerprint.Fingerprint
	// links are the objects of the heap that it points to, in the order of the first pointers. highest is their maximum.
	links   []uint32
	highest uint32
	// private is the number of objects that follow a goroutine in words, and key is its sortKey.
	private uint32
	key     uint64
	// registers are a goroutine's. What it waits for is in one of its private objects if waitsOnPrivate is set.
	registers                   machine.Registers
	isGoroutine, waitsOnPrivate bool
	// words have pointers to the heap at outward. Those at inward point to private objects, numbered from 0.
	words   []uint64
	outward []linkUse
	inward  []uint32
	// These are for records: whether any has an owner, and whether a timer keeps objects alive.
	hasOwners, hasRoots bool
}

// linkUse is a word that points to the object of a link.
type linkUse struct{ at, link uint32 }

func (p *component) bytes() int64 {
	const overhead = 240 // the struct, and its entries in Store
	return overhead + int64(8*len(p.words)+4*(len(p.links)+2*len(p.outward)+len(p.inward)))
}

// Store is the store of one exploration. Its threads meet here only for a component that is new to them.
type Store struct {
	mutex   sync.Mutex
	numbers map[fingerprint.Fingerprint]ComponentID
	all     []*component
	free    []ComponentID
	// size is in bytes, and kept is what it was after the last sweep.
	size    atomic.Int64
	kept    int64
	cursors []*Cursor
}

func NewStore() *Store {
	return &Store{numbers: map[fingerprint.Fingerprint]ComponentID{}, all: []*component{absent: {}}}
}

// Bytes is the memory of the components. Any thread may ask.
func (s *Store) Bytes() int64 { return s.size.Load() }

const cacheBits = 16

// intern finds the component with a hash, or has it built.
func (c *Cursor) intern(hash fingerprint.Fingerprint, build func() *component) ComponentID {
	cached := &c.cache[hash.High>>(64-cacheBits)]
	if c.components[*cached].hash == hash {
		return *cached
	}
	s := c.store
	s.mutex.Lock()
	id, ok := s.numbers[hash]
	if !ok {
		p := build()
		if p.isGoroutine {
			p.registers = machine.DecodeRegisters(p.words)
		}
		if p.hash = hash; len(p.links) > 0 {
			p.highest = slices.Max(p.links)
		}
		if last := len(s.free) - 1; last >= 0 {
			id, s.free = s.free[last], s.free[:last]
			s.all[id] = p
		} else {
			id, s.all = ComponentID(len(s.all)), append(s.all, p)
		}
		s.numbers[hash] = id
		s.size.Add(p.bytes())
	}
	c.components, *cached = s.all, id
	s.mutex.Unlock()
	return id
}

// sweepingStarts is the size in bytes below which components are kept, since they may well recur.
const sweepingStarts = 32 << 20

// Exchange lets every cursor take edits from the others. None may be in use meanwhile.
//
// Now and then it frees the components that neither a cursor nor needed has. A fingerprint depends on the contents of components
// alone, so a state is recognised after its components have gone.
func (s *Store) Exchange(needed func(keep func(ComponentID))) {
	if s.Bytes() > max(sweepingStarts, 2*s.kept) {
		s.sweep(needed)
	}
	for _, c := range s.cursors {
		c.components = s.all
	}
}

func (s *Store) sweep(needed func(keep func(ComponentID))) {
	kept := make([]bool, len(s.all))
	kept[absent] = true
	needed(func(id ComponentID) { kept[id] = true })
	for _, c := range s.cursors {
		kept[c.at[machine.RecordsPlace]] = true
		for _, id := range c.at[heap.FirstPlace:] {
			kept[id] = true
		}
		clear(c.cache[:])
		c.transitions.forget()
	}
	for id, p := range s.all {
		if p != nil && !kept[id] {
			delete(s.numbers, p.hash)
			s.all[id], s.free = nil, append(s.free, ComponentID(id))
			s.size.Add(-p.bytes())
		}
	}
	s.kept = s.Bytes()
}
