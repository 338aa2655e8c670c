package machine

import (
	"math/bits"
	"slices"
)

// linker does for parts what Save does for a machine: it sorts the goroutines, numbers the heap in the order in which
// it is found, and drops garbage. It looks at links only, and leaves alone what an effect cannot have moved.
type linker struct {
	// The objects of the heap before number kept stay as they are. For the others, and after heapEnd for the fresh ones,
	// forward has the new number or 0. found lists their old numbers, and taken has a bit for each new one.
	kept, next     uint32
	forward, found []uint32
	taken          []uint64
	hasMoved       bool
	stack          [][]uint32
	// newcomers are the effect's fresh parts, and replaced what its edits have replaced while they are applied.
	newcomers, replaced []PartID
	order               []seat
	newSlots            []uint32
	roots, newLinks     []uint32
	wanted              []Edit
	recordWords         []uint64
}

// What is found from the image and the entry's goroutine takes a multiple of anchoredRange numbers, and what is found
// from any other goroutine a multiple of ownRange. So one object more or less seldom moves those of other goroutines.
const (
	anchoredRange = 32
	ownRange      = 4
)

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

// relink appends the edits that an effect makes to the present state.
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
	for _, edit := range e.edits {
		c.replaced, c.at[edit.Place] = append(c.replaced, c.at[edit.Place]), edit.Part
		if edit.Place.isGoroutine() {
			slots = max(slots, int(edit.Place.number())+1)
		}
	}
	reordered := c.sortGoroutines(slots)
	moves := (reordered || e.relinks) && c.renumberHeap(e, isAnchored) || reordered
	if moves {
		c.wantAll(e, isAnchored, slots, reordered)
	}
	for i, edit := range e.edits {
		c.at[edit.Place] = c.replaced[i]
	}
	for _, id := range c.found {
		c.forward[c.indexOf(id)] = 0
	}
	c.found = c.found[:0]
	if !moves {
		return append(out, e.edits...)
	}
	for _, edit := range c.wanted {
		if c.reach(edit.Place); c.at[edit.Place] != edit.Part {
			out = append(out, edit)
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
		i, next := len(order), seat{0, uint32(slot), id}
		if order = append(order, next); !symmetric {
			continue
		}
		for next.key = c.parts[id].key; i > 1 && order[i-1].key > next.key; i-- {
			order[i] = order[i-1]
		}
		order[i], reordered = next, reordered || i != slot
	}
	// Free slots at the end are no part of the state, so they must not take numbers from what the timers hold.
	for len(order) > 1 && order[len(order)-1].part == absent {
		order = order[:len(order)-1]
	}
	c.order = order
	return reordered
}

// indexOf is an object's in forward.
func (c *Cursor) indexOf(id uint32) uint32 {
	if id >= firstFresh {
		return id - firstFresh + uint32(c.heapEnd)
	}
	return id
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
	base, r := uint32(len(c.M.base)), c.parts[c.at[recordsPlace]]
	if missing := c.heapEnd + len(e.fresh) - len(c.forward); missing > 0 {
		c.forward = append(c.forward, make([]uint32, missing)...)
	}
	clear(c.taken)
	c.roots, c.next, c.hasMoved = c.roots[:0], c.kept, false
	if !isAnchored {
		c.roots = append(c.roots, c.changed...)
		for _, edit := range e.edits {
			if id := edit.Place.number(); edit.Place.isObject() && id < base {
				c.roots = withNumber(c.roots, id)
			}
		}
		for _, id := range c.roots {
			c.follow(c.parts[c.at[objectPlace(id)]].links)
		}
		c.follow(c.parts[c.order[0].part].links)
	}
	open := c.heap - int(c.kept-base) + len(e.fresh)
	c.next = base + (c.next-base)/anchoredRange*anchoredRange + anchoredRange
	for i := 1; i < len(c.order) && len(c.found) < open; i++ {
		start := c.next
		if p := c.parts[c.order[i].part]; p.highest >= c.kept {
			c.follow(p.links)
		}
		c.next = start + (c.next-start)/ownRange*ownRange + ownRange
	}
	if r.hasRoots {
		for p := range records(r.words).roots {
			c.follow([]uint32{p.object()})
		}
	}
	return c.hasMoved || len(c.found) < open || r.hasRoots
}

// follow numbers what is found from some objects, depth first.
func (c *Cursor) follow(links []uint32) {
	for stack := c.stack[:0]; ; {
		for len(links) == 0 {
			if len(stack) == 0 {
				c.stack = stack
				return
			}
			links, stack = stack[len(stack)-1], stack[:len(stack)-1]
		}
		id := links[0]
		if links = links[1:]; c.newNumber(id) != 0 {
			continue
		}
		index := c.next - uint32(len(c.M.base))
		for int(index/64) >= len(c.taken) {
			c.taken = append(c.taken, 0)
		}
		c.taken[index/64] |= 1 << (index % 64)
		c.forward[c.indexOf(id)], c.found, c.hasMoved = c.next, append(c.found, id), c.hasMoved || id != c.next
		c.next++
		if p := c.parts[c.heapPart(id)]; p.highest >= c.kept {
			if len(links) > 0 {
				stack = append(stack, links)
			}
			links = p.links
		}
	}
}

// wantAll lists the part for each place that may have changed.
func (c *Cursor) wantAll(e *effect, isAnchored bool, slots int, reordered bool) {
	want := func(place Place, id PartID) { c.wanted = append(c.wanted, Edit{place, id}) }
	for _, edit := range e.edits {
		if isAnchored && edit.Place.isObject() && edit.Place.number() < c.kept {
			want(edit.Place, edit.Part)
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
	for _, id := range c.found {
		want(objectPlace(c.newNumber(id)), c.relabel(c.heapPart(id)))
	}
	base := uint32(len(c.M.base))
	for i := int(c.kept-base) / 64; i < len(c.present); i++ {
		left := c.present[i]
		if i < len(c.taken) {
			left &^= c.taken[i]
		}
		if i == int(c.kept-base)/64 {
			left &^= 1<<((c.kept-base)%64) - 1
		}
		for ; left != 0; left &= left - 1 {
			want(objectPlace(base+uint32(64*i+bits.TrailingZeros64(left))), absent)
		}
	}
	want(recordsPlace, c.relabelRecords(slots, reordered))
}

// moved lists the new numbers of a part's links with a quick hash of them, or returns nil if none has changed.
func (c *Cursor) moved(p *part) (links []uint32, hash uint64) {
	links, hash = c.newLinks[:0], p.shape.High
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
