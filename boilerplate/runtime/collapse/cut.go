package collapse

import (
	"go2pins/fingerprint"
	"go2pins/heap"
	"go2pins/machine"
	"go2pins/program"
	"slices"
)

// effect is what a step does to the components that it has read, before the heap is numbered again.
type effect struct {
	note uint32
	ends bool
	// edits change places that the state has; fresh are the components of the objects from firstFresh on.
	edits []Edit
	fresh []ComponentID
	// relinks says that the numbers in the heap may change, but not those that are found before any pointer in the
	// object from; that is 0 for the image and the entry's goroutine, and firstFresh for the other goroutines and timers.
	relinks bool
	from    uint32
	// reorders says that the goroutines may have to be sorted again.
	reorders bool
	// gain is what the edits add to the fingerprint; rewiring, what they and the fresh components add to the cursor's wiring.
	gain, rewiring fingerprint.Fingerprint
}

// cutter turns what a step has left in the machine into components.
type cutter struct {
	words   []uint64
	links   []uint32
	classes []uint64
	outward []linkUse
	inward  []uint32
	// marks has what has become of each object outside the image.
	marks []mark
	// round counts the components that have been cut; started is what it was at the start of this effect.
	round, started uint64
	// made lists the machine's numbers of the fresh objects.
	made  []uint32
	edits []Edit
	fresh []ComponentID
	// stray is a private object that more than its goroutine can reach, or 0.
	stray uint32
}

type mark struct {
	// round is that of the last component that pointed to the object; index is among that component's links or private objects.
	round uint64
	index uint32
	fresh uint32
}

// cut returns an effect whose lists are valid until the next call.
func (c *Cursor) cut() effect {
	m := c.M
	if missing := m.Count() - m.ImageSize() - len(c.marks); missing > 0 {
		c.marks = append(c.marks, make([]mark, missing)...)
	}
	for {
		c.round++
		c.started, c.stray, c.made, c.edits, c.fresh = c.round, 0, c.made[:0], c.edits[:0], c.fresh[:0]
		c.mounter.DropPending()
		if c.mounter.Renumbered() {
			c.cutEverything()
		} else {
			c.cutFootprint()
		}
		c.edit(machine.RecordsPlace, c.cutRecords())
		for i := 0; i < len(c.made); i++ {
			c.fresh = append(c.fresh, c.cutObject(c.made[i]))
		}
		if c.stray == 0 {
			return c.effectOfEdits()
		}
		m.Share(program.PointerTo(c.stray))
	}
}

func (c *Cursor) cutFootprint() {
	c.touched = c.mounter.Changed(c.touched[:0])
	for _, slot := range c.touched {
		c.edit(machine.GoroutinePlace(slot), c.cutGoroutine(slot))
	}
	for _, place := range c.mounter.Footprint() {
		if place.IsObject() && c.mounter.IsWritten(place.Number()) {
			c.edit(place, c.cutObject(place.Number()))
		}
	}
}

// cutEverything is for a machine whose numbers are no longer the cursor's, so that all of its heap counts as fresh.
func (c *Cursor) cutEverything() {
	m := c.M
	for slot := range max(m.Slots(), c.slots) {
		if slot < m.Slots() {
			c.edit(machine.GoroutinePlace(slot), c.cutGoroutine(slot))
		} else {
			c.edit(machine.GoroutinePlace(slot), absent)
		}
	}
	all := slices.Concat(c.mounter.Dirty(), c.changed)
	slices.Sort(all)
	for _, id := range slices.Compact(all) {
		c.edit(heap.ObjectPlace(id), c.cutObject(id))
	}
}

func (c *Cursor) edit(place Place, id ComponentID) {
	if c.reach(place); c.at[place] != id {
		c.edits = append(c.edits, Edit{place, id})
	}
}

func (c *Cursor) effectOfEdits() effect {
	m := c.M
	e := effect{edits: c.edits, fresh: c.fresh, from: firstFresh, relinks: len(c.fresh) > 0 || c.componentAt(machine.RecordsPlace).hasRoots}
	if c.mounter.Renumbered() {
		e.relinks, e.from = true, 0
	}
	for i, id := range e.fresh {
		e.rewiring = e.rewiring.Plus(replacing(keyOf(firstFresh+Place(i)), fingerprint.Fingerprint{}, c.components[id].wiring))
	}
	for _, edit := range e.edits {
		place, old, next := edit.Place, c.componentAt(edit.Place), c.components[edit.Component]
		e.gain = e.gain.Plus(replacing(c.keys[place], old.hash, next.hash))
		e.rewiring = e.rewiring.Plus(replacing(c.keys[place], old.wiring, next.wiring))
		switch moves := !slices.Equal(old.links, next.links); {
		case place == machine.RecordsPlace:
			e.relinks = e.relinks || next.hasRoots
		case place.IsOther() && place.Number() > 0:
			e.relinks = e.relinks || moves
			e.reorders = e.reorders || m.Symmetric && (old.key != next.key || old.words == nil || next.words == nil)
		case moves && int(place.Number()) < m.ImageSize():
			e.relinks, e.from = true, 0
		case moves:
			e.relinks, e.from = true, min(e.from, place.Number())
		}
	}
	return e
}

// linkTo is the number that a shared object outside the image has in an effect, and its index among the component's links.
func (c *Cursor) linkTo(id uint32) (number, index uint32) {
	m := c.M
	k := &c.marks[int(id)-m.ImageSize()]
	isFresh := int(id) >= c.heapEnd || c.mounter.Renumbered()
	if isFresh && k.round < c.started {
		k.fresh, c.made = firstFresh+uint32(len(c.made)), append(c.made, id)
	}
	if number = id; isFresh {
		number = k.fresh
	}
	if k.round != c.round {
		k.round, k.index = c.round, uint32(len(c.links))
		c.links, c.classes = append(c.links, number), append(c.classes, uint64(m.ClassOf(program.PointerTo(id))))
	}
	return number, k.index
}

func (c *Cursor) begin() {
	c.round++
	c.links, c.classes, c.outward, c.inward = c.links[:0], c.classes[:0], c.outward[:0], c.inward[:0]
}

func (c *Cursor) cutGoroutine(slot int) ComponentID {
	if c.mounter.IsFree(slot) {
		return absent
	}
	c.words = c.mounter.EncodeGoroutine(c.words[:0], slot)
	return c.finish(slot)
}

func (c *Cursor) cutObject(id uint32) ComponentID {
	m := c.M
	if int(id) < m.ImageSize() && !c.mounter.DiffersFromImage(id) {
		return absent
	}
	c.words = c.mounter.EncodeObject(c.words[:0], id)
	return c.finish(-1)
}

// The last word of what is hashed keeps components of different kinds apart.
const (
	objectKind = iota
	goroutineKind
	recordsKind
)

// finish follows the pending pointers of the goroutine in a slot, or of an object if that is -1.
func (c *Cursor) finish(slot int) ComponentID {
	m, words, base := c.M, c.words, uint32(c.M.ImageSize())
	var private uint32
	for c.begin(); c.mounter.HasPending(); {
		at := c.mounter.NextPending()
		id := uint32(words[at] >> 32)
		if m.IsShared(program.PointerTo(id)) {
			_, index := c.linkTo(id)
			words[at], c.outward = program.WithObject(words[at], base+index), append(c.outward, linkUse{uint32(at), index})
		} else if k := &c.marks[id-base]; slot < 0 || k.round >= c.started && k.round != c.round {
			c.stray = id
		} else {
			if k.round != c.round {
				k.round, k.index, private = c.round, private, private+1
				words = c.mounter.EncodeObject(words, id)
			}
			words[at], c.inward = program.WithObject(words[at], firstFresh+k.index), append(c.inward, uint32(at))
		}
	}
	size := len(words)
	c.words = append(append(words, c.classes...), uint64(size)<<2|uint64(one(slot >= 0))*goroutineKind)
	shape, wiring := fingerprint.Hash(c.words), wiringOf(c.links)
	return c.intern(wired(shape, wiring), func() *component {
		p := &component{shape: shape, wiring: wiring, links: slices.Clone(c.links), private: private, words: cloneWords(c.words[:size])}
		p.outward, p.inward = slices.Clone(c.outward), slices.Clone(c.inward)
		for _, to := range p.outward {
			p.words[to.at] = program.WithObject(p.words[to.at], p.links[to.link])
		}
		for _, at := range p.inward {
			p.words[at] -= firstFresh << 32
		}
		if slot >= 0 {
			p.key, p.isGoroutine, p.waitsOnPrivate = c.mounter.SortKey(slot), true, c.mounter.WaitsOnPrivate(slot)
		}
		return p
	})
}

// cloneWords leaves room for a word, so that the end of an object is an address within the allocation.
func cloneWords(words []uint64) []uint64 { return append(make([]uint64, 0, len(words)+1), words...) }

// cutRecords leaves timers that keep objects alive in their order, which the numbers of those will depend on.
func (c *Cursor) cutRecords() ComponentID {
	m := c.M
	c.begin()
	r := c.mounter.EncodeRecords(c.words[:0])
	if c.words = r; !r.IsBare() {
		r.Renumber(m.ImageSize(), func(id uint32) uint32 {
			if !m.IsShared(program.PointerTo(id)) {
				c.stray = id
			}
			number, _ := c.linkTo(id)
			return number
		})
		if !r.HasRoots() {
			r = r.Tidy()
		}
	}
	return c.internRecords(r)
}

func (c *Cursor) internRecords(r machine.Records) ComponentID {
	if old := c.componentAt(machine.RecordsPlace); slices.Equal(old.words, r) {
		return c.at[machine.RecordsPlace]
	}
	return c.intern(fingerprint.Hash(r).With(recordsKind), func() *component {
		p := &component{words: cloneWords(r), hasOwners: r.HasOwners(), hasRoots: r.HasRoots()}
		r.Renumber(c.M.ImageSize(), func(id uint32) uint32 {
			p.links = append(p.links, id)
			return id
		})
		p.wiring = wiringOf(p.links)
		for root := range r.Roots {
			p.wiring = p.wiring.With(^uint32(0)).With(root.Object())
		}
		return p
	})
}
