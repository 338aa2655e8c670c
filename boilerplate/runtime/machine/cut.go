package machine

import "slices"

// effect is what a step does to the parts that it has read, before the heap is numbered again.
type effect struct {
	note uint32
	ends bool
	// edits change places that the state has; fresh are the parts of the objects from firstFresh on.
	edits []Edit
	fresh []PartID
	// relinks says that the numbers in the heap may change, but not those that are found before any pointer in the
	// object from; that is 0 for the image and the entry's goroutine, and firstFresh for the other goroutines and timers.
	relinks bool
	from    uint32
	// reorders says that the goroutines may have to be sorted again.
	reorders bool
	// gain is what the edits add to the fingerprint; rewiring, what they and the fresh parts add to the cursor's wiring.
	gain, rewiring Fingerprint
}

// cutter turns what a step has left in the machine into parts.
type cutter struct {
	words   []uint64
	links   []uint32
	classes []uint64
	outward []linkUse
	inward  []uint32
	// marks has what has become of each object outside the image.
	marks []mark
	// round counts the parts that have been cut; started is what it was at the start of this effect.
	round, started uint64
	// made lists the machine's numbers of the fresh objects.
	made  []uint32
	edits []Edit
	fresh []PartID
	// stray is a private object that more than its goroutine can reach, or 0.
	stray uint32
}

type mark struct {
	// round is that of the last part that pointed to the object; index is among that part's links or private objects.
	round uint64
	index uint32
	fresh uint32
}

func (m *Machine) hasChanged(g *Goroutine) bool {
	return g.hasRun || g.registers != g.before || m.reordered
}

// cut returns an effect whose lists are valid until the next call.
func (c *Cursor) cut() effect {
	m := c.M
	if missing := len(m.objects) - len(m.base) - len(c.marks); missing > 0 {
		c.marks = append(c.marks, make([]mark, missing)...)
	}
	for {
		c.round++
		c.started, c.stray, c.made, c.edits, c.fresh, m.pending = c.round, 0, c.made[:0], c.edits[:0], c.fresh[:0], m.pending[:0]
		if m.renumbered {
			c.cutEverything()
		} else {
			c.cutFootprint()
		}
		c.edit(recordsPlace, c.cutRecords())
		for i := 0; i < len(c.made); i++ {
			c.fresh = append(c.fresh, c.cutObject(c.made[i]))
		}
		if c.stray == 0 {
			return c.effectOfEdits()
		}
		m.share(pointerTo(c.stray))
	}
}

func (c *Cursor) cutFootprint() {
	m := c.M
	for _, g := range m.visited {
		if m.hasChanged(g) {
			c.edit(goroutinePlace(g.slot), c.cutGoroutine(g))
		}
	}
	for _, place := range m.places {
		if place.isObject() && m.objects[place.number()].flags&frozen == 0 {
			c.edit(place, c.cutObject(place.number()))
		}
	}
}

// cutEverything is for a machine whose numbers are no longer the cursor's, so that all of its heap counts as fresh.
func (c *Cursor) cutEverything() {
	m := c.M
	for slot := range max(len(m.goroutines), c.slots) {
		if slot < len(m.goroutines) {
			c.edit(goroutinePlace(slot), c.cutGoroutine(m.goroutines[slot]))
		} else {
			c.edit(goroutinePlace(slot), absent)
		}
	}
	all := slices.Concat(m.dirty, c.changed)
	slices.Sort(all)
	for _, id := range slices.Compact(all) {
		c.edit(objectPlace(id), c.cutObject(id))
	}
}

func (c *Cursor) edit(place Place, id PartID) {
	if c.reach(place); c.at[place] != id {
		c.edits = append(c.edits, Edit{place, id})
	}
}

func (c *Cursor) effectOfEdits() effect {
	m := c.M
	e := effect{edits: c.edits, fresh: c.fresh, from: firstFresh, relinks: len(c.fresh) > 0 || c.partAt(recordsPlace).hasRoots}
	if m.renumbered {
		e.relinks, e.from = true, 0
	}
	for i, id := range e.fresh {
		e.rewiring = e.rewiring.plus(replacing(keyOf(firstFresh+Place(i)), Fingerprint{}, c.parts[id].wiring))
	}
	for _, edit := range e.edits {
		place, old, next := edit.Place, c.partAt(edit.Place), c.parts[edit.Part]
		e.gain = e.gain.plus(replacing(c.keys[place], old.hash, next.hash))
		e.rewiring = e.rewiring.plus(replacing(c.keys[place], old.wiring, next.wiring))
		switch moves := !slices.Equal(old.links, next.links); {
		case place == recordsPlace:
			e.relinks = e.relinks || next.hasRoots
		case place.isGoroutine() && place.number() > 0:
			e.relinks = e.relinks || moves
			e.reorders = e.reorders || m.Symmetric && (old.key != next.key || old.words == nil || next.words == nil)
		case moves && int(place.number()) < len(m.base):
			e.relinks, e.from = true, 0
		case moves:
			e.relinks, e.from = true, min(e.from, place.number())
		}
	}
	return e
}

// linkTo is the number that a shared object outside the image has in an effect, and its index among the part's links.
func (c *Cursor) linkTo(id uint32) (number, index uint32) {
	m := c.M
	k := &c.marks[int(id)-len(m.base)]
	isFresh := int(id) >= c.heapEnd || m.renumbered
	if isFresh && k.round < c.started {
		k.fresh, c.made = firstFresh+uint32(len(c.made)), append(c.made, id)
	}
	if number = id; isFresh {
		number = k.fresh
	}
	if k.round != c.round {
		k.round, k.index = c.round, uint32(len(c.links))
		c.links, c.classes = append(c.links, number), append(c.classes, uint64(m.objects[id].class))
	}
	return number, k.index
}

func (c *Cursor) begin() {
	c.round++
	c.links, c.classes, c.outward, c.inward = c.links[:0], c.classes[:0], c.outward[:0], c.inward[:0]
}

func (c *Cursor) cutGoroutine(g *Goroutine) PartID {
	if g.op == opNone {
		return absent
	}
	c.words = c.M.encodeGoroutine(c.words[:0], g)
	return c.finish(g)
}

func (c *Cursor) cutObject(id uint32) PartID {
	m := c.M
	if int(id) < len(m.base) && !m.differsFromImage(id) {
		return absent
	}
	c.words = m.encodeObject(c.words[:0], &m.objects[id])
	return c.finish(nil)
}

// The last word of what is hashed keeps parts of different kinds apart.
const (
	objectKind = iota
	goroutineKind
	recordsKind
)

// finish follows the pending pointers of a goroutine, or of an object if g is nil.
func (c *Cursor) finish(g *Goroutine) PartID {
	m, words, base := c.M, c.words, uint32(len(c.M.base))
	var private uint32
	for c.begin(); len(m.pending) > 0; {
		at := m.nextPending()
		id := uint32(words[at] >> 32)
		if o := &m.objects[id]; o.flags&shared != 0 {
			_, index := c.linkTo(id)
			words[at], c.outward = withObject(words[at], base+index), append(c.outward, linkUse{uint32(at), index})
		} else if k := &c.marks[id-base]; g == nil || k.round >= c.started && k.round != c.round {
			c.stray = id
		} else {
			if k.round != c.round {
				k.round, k.index, private = c.round, private, private+1
				words = m.encodeObject(words, o)
			}
			words[at], c.inward = withObject(words[at], firstFresh+k.index), append(c.inward, uint32(at))
		}
	}
	size := len(words)
	c.words = append(append(words, c.classes...), uint64(size)<<2|bit(g != nil, 0)*goroutineKind)
	shape, wiring := Hash(c.words), wiringOf(c.links)
	return c.intern(shape.wired(wiring), func() *part {
		p := &part{shape: shape, wiring: wiring, links: slices.Clone(c.links), private: private, words: cloneWords(c.words[:size])}
		p.outward, p.inward = slices.Clone(c.outward), slices.Clone(c.inward)
		for _, to := range p.outward {
			p.words[to.at] = withObject(p.words[to.at], p.links[to.link])
		}
		for _, at := range p.inward {
			p.words[at] -= firstFresh << 32
		}
		if g != nil {
			p.key, p.isGoroutine, p.waitsOnPrivate = m.sortKey(g), true, g.a != 0 && !m.isShared(g.a)
		}
		return p
	})
}

// cloneWords leaves room for a word, so that the end of an object is an address within the allocation.
func cloneWords(words []uint64) []uint64 { return append(make([]uint64, 0, len(words)+1), words...) }

// cutRecords leaves timers that keep objects alive in their order, which the numbers of those will depend on.
func (c *Cursor) cutRecords() PartID {
	m := c.M
	c.begin()
	c.words = m.encodeRecords(c.words[:0])
	r := records(c.words)
	if len(r) > recordsHeader {
		r.renumber(len(m.base), func(id uint32) uint32 {
			if m.objects[id].flags&shared == 0 {
				c.stray = id
			}
			number, _ := c.linkTo(id)
			return number
		})
		if !r.hasRoots() {
			r = r.tidy()
		}
	}
	return c.internRecords(r)
}

func (c *Cursor) internRecords(r records) PartID {
	if old := c.partAt(recordsPlace); slices.Equal(old.words, r) {
		return c.at[recordsPlace]
	}
	return c.intern(Hash(r).with(recordsKind), func() *part {
		p := &part{words: cloneWords(r), hasOwners: r.hasOwners(), hasRoots: r.hasRoots()}
		r.renumber(len(c.M.base), func(id uint32) uint32 {
			p.links = append(p.links, id)
			return id
		})
		p.wiring = wiringOf(p.links)
		for root := range r.roots {
			p.wiring = p.wiring.with(^uint32(0)).with(root.object())
		}
		return p
	})
}
