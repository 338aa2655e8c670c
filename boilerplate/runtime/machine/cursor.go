package machine

import "slices"

// Cursor is one thread's place in an exploration. It moves from state to state by edits, and keeps a machine in that
// state by mounting the parts that have changed. In that machine, the image is followed by room for the heap, then by
// a window of numbers for the private objects of each slot, and then by what a step makes.
type Cursor struct {
	// M may be asked for its moves, its Print and what labels a state. Only the cursor may make it run.
	M     *Machine
	store *Parts
	parts []*part
	cache *[1 << cacheBits]PartID

	// at has the part at each place, and keys its keyOf.
	at   []PartID
	keys []Fingerprint
	// print is a sum over the hashes of the parts, and wiring the like over their wirings.
	print, wiring Fingerprint
	// changed lists, in order, the objects of the image that have a part.
	changed []uint32
	// present has a bit for each object of the heap, and heap counts them.
	present           []uint64
	heap, slots, live int
	// anchored is what countAnchored gave for this state, or -1.
	anchored int

	heapEnd, top int
	windows      []window

	// Executed counts the steps that had to be made.
	Executed int64
	memo     memo
	// latest is the effect of the last of them.
	latest effect
	cutter
	linker
	numberer
}

type window struct {
	first, size int
	words       []uint64
}

// NewCursor returns a cursor that is in no state yet, and the edits that lead to the initial one.
func (s *Parts) NewCursor(image *Image, options Options) (*Cursor, []Edit) {
	c := &Cursor{M: image.New(options), store: s, parts: s.all, cache: new([1 << cacheBits]PartID), anchored: -1}
	s.cursors, c.plans = append(s.cursors, c), new([1 << planBits]plan)
	c.heapEnd, c.M.fillSketches = len(c.M.base), c.fillSketches
	c.reach(goroutinePlace(0))
	c.M.evaluator.isVisited = true // it is no part of a state
	c.memo.forget()
	e := c.cut()
	initial, _ := c.relink(&e, nil)
	c.mountAll()
	return c, initial
}

// Print is the fingerprint of the state.
func (c *Cursor) Print() Fingerprint { return c.print }

// PrintAfter is that of the state to which edits lead.
func (c *Cursor) PrintAfter(edits []Edit) Fingerprint {
	print := c.print
	for _, edit := range edits {
		print = print.plus(replacing(c.keys[edit.Place], c.parts[c.at[edit.Place]].hash, c.parts[edit.Part].hash))
	}
	return print
}

// reach makes room for a place.
func (c *Cursor) reach(place Place) {
	for int(place) >= len(c.at) {
		c.extend()
	}
}

//go:noinline
func (c *Cursor) extend() {
	c.at, c.keys, c.isWanted = append(c.at, absent), append(c.keys, keyOf(Place(len(c.at)))), append(c.isWanted, false)
}

func (c *Cursor) partAt(place Place) *part {
	c.reach(place)
	return c.parts[c.at[place]]
}

// Apply goes to another state. No two edits may have the same place.
func (c *Cursor) Apply(edits []Edit) {
	m, base, slots, heapEnd := c.M, len(c.M.base), c.slots, 0
	hasRecords := false
	for _, edit := range edits {
		place, id := edit.Place, int(edit.Place.number())
		old, next := c.partAt(place), c.parts[edit.Part]
		more := int(min(edit.Part, 1)) - int(min(c.at[place], 1))
		c.at[place], c.print = edit.Part, c.print.plus(replacing(c.keys[place], old.hash, next.hash))
		isRewired := old.wiring != next.wiring
		if isRewired {
			c.wiring = c.wiring.plus(replacing(c.keys[place], old.wiring, next.wiring))
		}
		switch {
		case place == recordsPlace:
			hasRecords = true
			continue
		case place.isGoroutine():
			if c.live, slots = c.live+more, max(slots, id+1); id > 0 {
				continue
			}
		case id >= base:
			c.heap, heapEnd = c.heap+more, max(heapEnd, id+1)
			for (id-base)/64 >= len(c.present) {
				c.present = append(c.present, 0)
			}
			c.present[(id-base)/64] ^= uint64(more&1) << ((id - base) % 64)
		case more > 0:
			c.changed = withNumber(c.changed, uint32(id))
		case more < 0:
			c.changed = slices.DeleteFunc(c.changed, func(other uint32) bool { return int(other) == id })
		}
		if id < base+c.anchored && isRewired {
			c.anchored = -1
		}
	}
	for slots > 1 && c.at[goroutinePlace(slots-1)] == absent {
		slots--
	}
	c.slots, c.memo.context = max(slots, 1), 0
	if heapEnd > c.heapEnd {
		c.heapEnd = 2*heapEnd - base
		c.mountAll()
		return
	}
	c.mountSlots()
	for _, edit := range edits {
		if id := edit.Place.number(); edit.Place.isObject() {
			c.mountObject(id)
		} else if edit.Place.isGoroutine() && int(id) < c.slots {
			c.sketchGoroutine(int(id))
		}
	}
	if m.dirty, m.live = append(m.dirty[:0], c.changed...), c.live; hasRecords {
		c.mountRecords()
	}
}

func (c *Cursor) mountAll() {
	m := c.M
	m.objects = append(append(m.objects[:0], m.base...), make([]object, c.heapEnd-len(m.base))...)
	c.top = c.heapEnd
	for i := range c.windows {
		c.windows[i].size = 0
	}
	for _, id := range c.changed {
		c.mountObject(id)
	}
	for id := len(m.base); id < c.heapEnd; id++ {
		c.mountObject(uint32(id))
	}
	m.goroutines = m.goroutines[:0]
	c.mountSlots()
	m.dirty, m.live = append(m.dirty[:0], c.changed...), c.live
	c.mountRecords()
}

func (c *Cursor) mountRecords() {
	if words := c.partAt(recordsPlace).words; words != nil {
		c.M.loadRecords(words)
	}
}

func (c *Cursor) mountObject(id uint32) {
	m := c.M
	o, p := &m.objects[id], c.partAt(objectPlace(id))
	wasLogged := o.flags & logged
	if p.words != nil {
		o.decode(p.words)
		o.flags = shared | frozen | unread
	} else if int(id) < len(m.base) {
		*o = m.base[id]
	}
	o.flags |= wasLogged
}

// mountSlots gives the machine as many slots as the state has.
func (c *Cursor) mountSlots() {
	m := c.M
	if len(m.goroutines) == c.slots && int(c.at[slotCount]) == c.slots {
		return
	}
	for m.goroutines = m.goroutines[:min(len(m.goroutines), c.slots)]; len(m.goroutines) < c.slots; {
		c.mountGoroutine(m.appendGoroutine().slot)
	}
	c.at[slotCount], m.crowded = PartID(c.slots), c.slots > 32
	for question := occupied; question < firstPlace && !m.crowded; question++ {
		c.at[question] &= 1<<c.slots - 1
	}
}

// sketchGoroutine mounts no more than Moves needs, which is mostly the registers.
func (c *Cursor) sketchGoroutine(slot int) {
	g, id := c.M.goroutines[slot], c.at[goroutinePlace(slot)]
	if p := c.parts[id]; p.waitsOnPrivate {
		c.mountGoroutine(slot)
	} else {
		g.registers, g.part, g.isSketch = p.registers, id, true
		c.count(g)
	}
}

// fillSketches mounts the rest of the goroutines that have been sketched.
func (c *Cursor) fillSketches() {
	for slot, g := range c.M.goroutines {
		if g.isSketch {
			c.mountGoroutine(slot)
		}
	}
}

func (c *Cursor) mountGoroutine(slot int) {
	m := c.M
	g, p := m.goroutines[slot], c.partAt(goroutinePlace(slot))
	if p.words == nil {
		g.registers, g.stack = registers{}, g.stack[:0]
	} else if p.private == 0 {
		g.decode(p.words)
	} else {
		w := c.windowFor(slot, p)
		for _, at := range p.inward {
			w.words[at] += uint64(w.first) << 32
		}
		rest := g.decode(w.words)
		for i := range int(p.private) {
			rest = m.objects[w.first+i].decode(rest)
		}
	}
	g.part, g.hasRun, g.isSketch = c.at[goroutinePlace(slot)], false, false
	c.count(g)
}

// count enters a goroutine in the census.
func (c *Cursor) count(g *Goroutine) {
	if g.slot < 32 {
		census, others := c.at[:firstPlace], ^PartID(1<<g.slot)
		census[occupied] = census[occupied]&others | PartID(bit(g.op != opNone, g.slot))
		census[selecting] = census[selecting]&others | PartID(bit(g.op == opSelect, g.slot))
		census[parked] = census[parked]&others | PartID(bit(g.op == opSelect && g.rank != 0, g.slot))
		census[sleeping] = census[sleeping]&others | PartID(bit(g.op == opSleep, g.slot))
	}
}

// windowFor returns a slot's window, with a copy of the part's words.
func (c *Cursor) windowFor(slot int, p *part) *window {
	for len(c.windows) <= slot {
		c.windows = append(c.windows, window{})
	}
	w := &c.windows[slot]
	if w.size < int(p.private) {
		w.first, w.size = c.top, 2*int(p.private)
		c.top += w.size
		c.M.objects = append(c.M.objects[:w.first], make([]object, w.size)...)
	}
	w.words = append(append(w.words[:0], p.words...), 0)
	return w
}

// undo brings the machine back from a step.
func (c *Cursor) undo() {
	m := c.M
	if m.reordered {
		all := m.goroutines[:cap(m.goroutines)]
		for _, g := range slices.Clone(all) {
			if g != nil {
				all[g.home], g.slot = g, g.home
			}
		}
	}
	for _, g := range m.visited {
		g.isVisited = false
	}
	if m.used, m.spent, m.ready = 0, 0, m.ready[:0]; m.renumbered {
		c.mountAll()
		return
	}
	m.objects, m.goroutines = m.objects[:c.top], m.goroutines[:c.slots]
	for _, place := range m.places {
		if place.isObject() {
			c.mountObject(place.number())
		}
	}
	for _, g := range m.visited {
		if g.slot < c.slots && m.hasChanged(g) {
			c.mountGoroutine(g.slot)
		}
	}
	m.dirty, m.live = append(m.dirty[:0], c.changed...), c.live
	c.mountRecords()
}
