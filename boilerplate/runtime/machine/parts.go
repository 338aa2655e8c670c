package machine

import (
	"slices"
	"sync"
	"sync/atomic"
)

// An exhaustive search holds a state as a part at each place, much as SPIN's collapse compression does. A part is a
// goroutine with its private objects, a shared object, or the records, and is stored once however many states have it.
// A step changes few parts, so all that is done for a transition can be in proportion to those.
//
// Shared objects outside the image are the heap. They are numbered from the end of the image on, in the order of Save
// but with gaps.

// PartID numbers a part, in no order that anything may depend on.
type PartID uint32

// absent is the part of a free slot, of an object that the image has as it is, and of a number past the heap.
const absent PartID = 0

// Place is where a part is in a state.
type Place uint32

const recordsPlace Place = 0

func objectPlace(id uint32) Place   { return firstPlace + Place(2*id) }
func goroutinePlace(slot int) Place { return firstPlace + Place(2*slot+1) }

func (p Place) isObject() bool    { return p >= firstPlace && (p-firstPlace)%2 == 0 }
func (p Place) isGoroutine() bool { return p >= firstPlace && (p-firstPlace)%2 == 1 }

// number is the object's or the slot's.
func (p Place) number() uint32 { return uint32(p-firstPlace) / 2 }

// Edit puts a part at a place. A list of them leads from one state to another.
type Edit struct {
	Place Place
	Part  PartID
}

// firstFresh is where the numbers of the shared objects that a step has made start, until the heap is numbered again.
const firstFresh = 1 << 31

type part struct {
	// hash stands for all of the part; wiring, for the numbers in links; and shape, for the rest.
	hash, wiring, shape Fingerprint
	// links are the objects of the heap that it points to, in the order of the first pointers. highest is their maximum.
	links   []uint32
	highest uint32
	// private is the number of objects that follow a goroutine in words, and key is its sortKey.
	private uint32
	key     uint64
	// registers are a goroutine's. What it waits for is in one of its private objects if waitsOnPrivate is set.
	registers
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

func (p *part) bytes() int64 {
	const overhead = 240 // the struct, and its entries in Parts
	return overhead + int64(8*len(p.words)+4*(len(p.links)+2*len(p.outward)+len(p.inward)))
}

// Parts is the store of one exploration. Its threads meet here only for a part that is new to them.
type Parts struct {
	mutex   sync.Mutex
	numbers map[Fingerprint]PartID
	all     []*part
	free    []PartID
	// size is in bytes, and kept is what it was after the last sweep.
	size    atomic.Int64
	kept    int64
	cursors []*Cursor
}

func NewParts() *Parts { return &Parts{numbers: map[Fingerprint]PartID{}, all: []*part{absent: {}}} }

// Bytes is the memory of the parts. Any thread may ask.
func (s *Parts) Bytes() int64 { return s.size.Load() }

const cacheBits = 16

// intern finds the part with a hash, or has it built.
func (c *Cursor) intern(hash Fingerprint, build func() *part) PartID {
	cached := &c.cache[hash.High>>(64-cacheBits)]
	if c.parts[*cached].hash == hash {
		return *cached
	}
	s := c.store
	s.mutex.Lock()
	id, ok := s.numbers[hash]
	if !ok {
		p := build()
		if p.isGoroutine {
			p.registers.decode(p.words)
		}
		if p.hash = hash; len(p.links) > 0 {
			p.highest = slices.Max(p.links)
		}
		if last := len(s.free) - 1; last >= 0 {
			id, s.free = s.free[last], s.free[:last]
			s.all[id] = p
		} else {
			id, s.all = PartID(len(s.all)), append(s.all, p)
		}
		s.numbers[hash] = id
		s.size.Add(p.bytes())
	}
	c.parts, *cached = s.all, id
	s.mutex.Unlock()
	return id
}

// sweepingStarts is the size in bytes below which parts are kept, since they may well recur.
const sweepingStarts = 32 << 20

// Exchange lets every cursor take edits from the others. None may be in use meanwhile.
//
// Now and then it frees the parts that neither a cursor nor needed has. A fingerprint depends on the contents of parts
// alone, so a state is recognised after its parts have gone.
func (s *Parts) Exchange(needed func(keep func(PartID))) {
	if s.Bytes() > max(sweepingStarts, 2*s.kept) {
		s.sweep(needed)
	}
	for _, c := range s.cursors {
		c.parts = s.all
	}
}

func (s *Parts) sweep(needed func(keep func(PartID))) {
	kept := make([]bool, len(s.all))
	kept[absent] = true
	needed(func(id PartID) { kept[id] = true })
	for _, c := range s.cursors {
		kept[c.at[recordsPlace]] = true
		for _, id := range c.at[firstPlace:] {
			kept[id] = true
		}
		clear(c.cache[:])
		c.memo.forget()
	}
	for id, p := range s.all {
		if p != nil && !kept[id] {
			delete(s.numbers, p.hash)
			s.all[id], s.free = nil, append(s.free, PartID(id))
			s.size.Add(-p.bytes())
		}
	}
	s.kept = s.Bytes()
}
