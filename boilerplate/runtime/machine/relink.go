package machine

import "slices"

// linker does for parts what Save does for a machine: it sorts the goroutines, numbers the heap in the order in which
// it is found, and drops garbage. It looks at links only, and leaves alone what an effect cannot have moved.
type linker struct {
	// The objects of the heap before number kept stay as they are. For the others and then for the fresh ones, forward
	// has the new number or 0, and found lists their old numbers in the new order.
	kept           uint32
	forward, found []uint32
	stack          []uint32
	// newcomers are the effect's fresh parts, and replaced what its edits have replaced while they are applied.
	newcomers, replaced []PartID
	order               []seat
	newSlots            []uint32
	roots, newLinks     []uint32
	wanted              []Edit
	recordWords         []uint64
}

type seat struct {
	key  uint64
	slot uint32
	part PartID
}

// countAnchored counts the objects that are found from the image and the entry's goroutine. They come first in the
// heap and are most of it, so what the other goroutines point to seldom matters.
func (c *Cursor) countAnchored() int {
	base := uint32(len(c.M.base))
	end := max(base, c.partAt(goroutinePlace(0)).highest+1)
	for _, id := range c.changed {
		end = max(end, c.partAt(objectPlace(id)).highest+1)
	}
	for id := base; id < end && int(end-base) < c.heap; id++ {
		end = max(end, c.parts[c.at[objectPlace(id)]].highest+1)
	}
	return int(end - base)
}

// relink appends the changes that an effect makes to the present state.
func (c *Cursor) relink(e *effect, out []Edit) []Edit {
	base := uint32(len(c.M.base))
	if c.anchored < 0 {
		c.anchored = c.countAnchored()
	}
	isAnchored := e.from >= base+uint32(c.anchored)
	if c.kept = base; isAnchored {
		c.kept += uint32(c.anchored)
	}
	slots := max(c.slots, 1)
	c.replaced, c.newcomers, c.wanted = c.replaced[:0], e.fresh, c.wanted[:0]
	for _, change := range e.edits {
		c.replaced, c.at[change.Place] = append(c.replaced, c.at[change.Place]), change.Part
		if change.Place.isGoroutine() {
			slots = max(slots, int(change.Place.number())+1)
		}
	}
	reordered := c.sortGoroutines(slots)
	moves := (reordered || e.relinks) && c.renumberHeap(e, isAnchored) || reordered
	if moves {
		c.wantAll(e, isAnchored, slots, reordered)
	}
	for i, change := range e.edits {
		c.at[change.Place] = c.replaced[i]
	}
	if !moves {
		return append(out, e.edits...)
	}
	for _, change := range c.wanted {
		if c.reach(change.Place); c.at[change.Place] != change.Part {
			out = append(out, change)
		}
	}
	return out
}

// sortGoroutines is orderGoroutines. It reports whether any has to change its slot.
func (c *Cursor) sortGoroutines(slots int) (reordered bool) {
	order, symmetric := c.order[:0], c.M.Symmetric
	for slot := range slots {
		id := c.at[goroutinePlace(slot)]
		if symmetric && id == absent && slot > 0 {
			continue
		}
		i, next := len(order), seat{c.parts[id].key, uint32(slot), id}
		for order = append(order, next); symmetric && i > 1 && order[i-1].key > next.key; i-- {
			order[i] = order[i-1]
		}
		order[i], reordered = next, reordered || i != slot
	}
	c.order = order
	return reordered
}

// indexOf is an object's in forward.
func (c *Cursor) indexOf(id uint32) uint32 {
	if id >= firstFresh {
		return id - firstFresh + uint32(len(c.M.base)+c.heap) - c.kept
	}
	return id - c.kept
}

func (c *Cursor) heapPart(id uint32) PartID {
	if id >= firstFresh {
		return c.newcomers[id-firstFresh]
	}
	return c.at[objectPlace(id)]
}

func (c *Cursor) newNumber(id uint32) uint32 {
	if id < c.kept {
		return id
	}
	return c.forward[c.indexOf(id)]
}

// renumberHeap reports whether there is more to do than the effect's edits.
func (c *Cursor) renumberHeap(e *effect, isAnchored bool) bool {
	size := int(c.indexOf(firstFresh)) + len(e.fresh)
	c.forward, c.found = slices.Grow(c.forward[:0], size)[:size], c.found[:0]
	if c.roots = c.roots[:0]; !isAnchored {
		c.roots = append(c.roots, c.changed...)
		for _, change := range e.edits {
			if id := change.Place.number(); change.Place.isObject() && int(id) < len(c.M.base) {
				c.roots = withNumber(c.roots, id)
			}
		}
	}
	r := c.parts[c.at[recordsPlace]]
	if size == 0 {
		return r.hasRoots
	}
	clear(c.forward)
	for _, id := range c.roots {
		c.follow(c.parts[c.at[objectPlace(id)]].links)
	}
	for _, s := range c.order {
		if p := c.parts[s.part]; p.highest >= c.kept {
			c.follow(p.links)
		}
	}
	if r.hasRoots {
		for p := range records(r.words).roots {
			c.follow([]uint32{p.object()})
		}
	}
	for i, id := range c.found {
		if id != c.kept+uint32(i) {
			return true
		}
	}
	return len(c.found) < size || r.hasRoots
}

// follow numbers what is found from some objects, depth first.
func (c *Cursor) follow(links []uint32) {
	stack := c.stack[:0]
	for _, id := range links {
		for {
			if c.newNumber(id) == 0 {
				c.forward[c.indexOf(id)], c.found = c.kept+uint32(len(c.found)), append(c.found, id)
				for _, next := range slices.Backward(c.parts[c.heapPart(id)].links) {
					stack = append(stack, next)
				}
			}
			if len(stack) == 0 {
				break
			}
			id, stack = stack[len(stack)-1], stack[:len(stack)-1]
		}
	}
	c.stack = stack
}

// wantAll lists the part for each place that may have changed.
func (c *Cursor) wantAll(e *effect, isAnchored bool, slots int, reordered bool) {
	want := func(place Place, id PartID) { c.wanted = append(c.wanted, Edit{place, id}) }
	for _, change := range e.edits {
		if isAnchored && change.Place.isObject() && change.Place.number() < c.kept {
			want(change.Place, change.Part)
		}
	}
	for _, id := range c.roots {
		want(objectPlace(id), c.relabel(c.at[objectPlace(id)]))
	}
	for slot, s := range c.order {
		want(goroutinePlace(slot), c.relabel(s.part))
	}
	for slot := len(c.order); slot < slots; slot++ {
		want(goroutinePlace(slot), absent)
	}
	for i, id := range c.found {
		want(objectPlace(c.kept+uint32(i)), c.relabel(c.heapPart(id)))
	}
	for id := int(c.kept) + len(c.found); id < len(c.M.base)+c.heap; id++ {
		want(objectPlace(uint32(id)), absent)
	}
	want(recordsPlace, c.relabelRecords(slots, reordered))
}

// moved lists the new numbers of a part's links with a quick hash of them, or returns nil if none has changed.
func (c *Cursor) moved(p *part) (links []uint32, hash uint64) {
	links, hash = c.newLinks[:0], p.shape[0]
	var difference uint32
	for _, old := range p.links {
		id := c.newNumber(old)
		links, hash, difference = append(links, id), (hash+uint64(id))*0x9e3779b97f4a7c15, difference|(id^old)
	}
	if c.newLinks = links; difference == 0 {
		return nil, 0
	}
	return links, hash
}

// relabel returns the part that is like a given one, but has the new numbers.
func (c *Cursor) relabel(id PartID) PartID {
	p := c.parts[id]
	if p.highest < c.kept {
		return id
	}
	links, hash := c.moved(p)
	if links == nil {
		return id
	}
	cached := &c.cache[hash>>(64-cacheBits)]
	if q := c.parts[*cached]; q.shape != p.shape || !slices.Equal(q.links, links) {
		*cached = c.intern(linked(p.shape, links), func() *part {
			q := *p
			q.links, q.words = slices.Clone(links), cloneWords(p.words)
			for _, at := range q.outward {
				q.words[at] = withObject(q.words[at], c.newNumber(uint32(q.words[at]>>32)))
			}
			return &q
		})
	}
	return *cached
}

func (c *Cursor) relabelRecords(slots int, reordered bool) PartID {
	p := c.parts[c.at[recordsPlace]]
	links, _ := c.moved(p)
	if reordered = reordered && p.hasOwners; !reordered && !p.hasRoots && links == nil {
		return c.at[recordsPlace]
	}
	c.recordWords = append(c.recordWords[:0], p.words...)
	r := records(c.recordWords)
	if r.renumber(int(c.kept), c.newNumber); reordered {
		c.newSlots = slices.Grow(c.newSlots[:0], slots)[:slots]
		for slot, s := range c.order {
			c.newSlots[s.slot] = uint32(slot)
		}
		r.moveOwners(c.newSlots)
	}
	return c.internRecords(r.tidy())
}
