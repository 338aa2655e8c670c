package collapse

import (
	"go2pins/heap"
	"go2pins/machine"
	"math/bits"
)

// numberer does for components what Save does for a machine: it numbers the heap in the order in which it is found, and drops
// garbage. It looks at links only, and leaves alone what an effect cannot have moved.
type numberer struct {
	// The objects of the heap before number kept stay as they are. For the others, and after heapEnd for the fresh ones,
	// forward has the new number or 0. found lists their old numbers, and taken has a bit for each new one.
	kept, next     uint32
	forward, found []uint32
	taken          []uint64
	stack          [][]uint32
	// newcomers are the effect's fresh components, and roots the objects of the image that have a component.
	newcomers []ComponentID
	roots     []uint32
}

// What is found from the image and the entry's goroutine takes a multiple of anchoredRange numbers, and what is found
// from any other goroutine a multiple of ownRange. So one object more or less seldom moves those of other goroutines.
const (
	anchoredRange = 32
	ownRange      = 4
)

// countAnchored counts the objects that are found from the image and the entry's goroutine. They come first in the
// heap and are most of it, so what the other goroutines point to seldom matters.
func (c *Cursor) countAnchored() int {
	base := uint32(c.M.ImageSize())
	end := max(base, c.componentAt(machine.GoroutinePlace(0)).highest+1)
	for _, id := range c.changed {
		end = max(end, c.componentAt(heap.ObjectPlace(id)).highest+1)
	}
	for id := base; id < end && int(end-base) < c.objects; id++ {
		end = max(end, c.components[c.at[heap.ObjectPlace(id)]].highest+1)
	}
	return int(end - base)
}

// plan lists the shifts that an effect needs. Its edits must be in place, and the goroutines in order.
func (c *Cursor) plan(e *effect, slots int) []shift {
	base, first := uint32(c.M.ImageSize()), len(c.shifts)
	c.renumberHeap(e)
	c.shift(machine.RecordsPlace, machine.RecordsPlace, c.at[machine.RecordsPlace])
	for _, id := range c.roots {
		c.shift(heap.ObjectPlace(id), heap.ObjectPlace(id), c.at[heap.ObjectPlace(id)])
	}
	for slot, s := range c.order {
		c.shift(machine.GoroutinePlace(slot), machine.GoroutinePlace(int(s.slot)), s.component)
	}
	for slot := len(c.order); slot < slots; slot++ {
		c.shift(machine.GoroutinePlace(slot), nowhere, absent)
	}
	for _, id := range c.found {
		from := Place(id)
		if id < firstFresh {
			from = heap.ObjectPlace(id)
		}
		c.shift(heap.ObjectPlace(c.newNumber(id)), from, c.heapComponent(id))
	}
	for i := int(c.kept-base) / 64; i < len(c.present); i++ {
		left := c.present[i]
		if i < len(c.taken) {
			left &^= c.taken[i]
		}
		if i == int(c.kept-base)/64 {
			left &^= 1<<((c.kept-base)%64) - 1
		}
		for ; left != 0; left &= left - 1 {
			c.shift(heap.ObjectPlace(base+uint32(64*i+bits.TrailingZeros64(left))), nowhere, absent)
		}
	}
	for _, id := range c.found {
		c.forward[c.indexOf(id)] = 0
	}
	c.found = c.found[:0]
	return c.shifts[first:]
}

// shift adds to the plan, unless the component stays as and where it is.
func (c *Cursor) shift(to, from Place, id ComponentID) {
	var links []uint32
	if p := c.components[id]; p.highest >= c.kept {
		all, difference := c.newLinks, uint32(0)
		for _, old := range p.links {
			id := c.newNumber(old)
			all, difference = append(all, id), difference|(id^old)
		}
		if difference != 0 {
			links, c.newLinks = all[len(c.newLinks):], all
		} else {
			c.newLinks = all[:len(c.newLinks)]
		}
	}
	if to != from || links != nil {
		c.reach(to)
		c.shifts = append(c.shifts, shift{to, from, links, wiringOf(links)})
	}
}

// keepsNumbers reports that an effect changes only such links of goroutines as lead to what has been found before them.
func (c *Cursor) keepsNumbers(e *effect) bool {
	if e.from != firstFresh || len(e.fresh) > 0 {
		return false
	}
	for _, edit := range e.edits {
		old, next := c.components[c.at[edit.Place]], c.components[edit.Component]
		if old.hasRoots || next.hasRoots {
			return false
		} else if !edit.Place.IsOther() || old.wiring == next.wiring {
			continue
		}
		found, highest := uint32(c.M.ImageSize()+c.anchored)-1, max(old.highest, next.highest)
		for place := machine.GoroutinePlace(1); place < edit.Place && found < highest; place += 2 {
			found = max(found, c.components[c.at[place]].highest)
		}
		if found < highest && !sameAbove(found, old.links, next.links) {
			return false
		}
	}
	return !c.components[c.at[machine.RecordsPlace]].hasRoots
}

// sameAbove compares two lists without the numbers up to a bound.
func sameAbove(bound uint32, a, b []uint32) bool {
	for ; ; a, b = a[1:], b[1:] {
		for len(a) > 0 && a[0] <= bound {
			a = a[1:]
		}
		for len(b) > 0 && b[0] <= bound {
			b = b[1:]
		}
		if len(a) == 0 || len(b) == 0 || a[0] != b[0] {
			return len(a)+len(b) == 0
		}
	}
}

// indexOf is an object's in forward.
func (c *Cursor) indexOf(id uint32) uint32 {
	if id >= firstFresh {
		return id - firstFresh + uint32(c.heapEnd)
	}
	return id
}

func (c *Cursor) heapComponent(id uint32) ComponentID {
	if id >= firstFresh {
		return c.newcomers[id-firstFresh]
	}
	return c.at[heap.ObjectPlace(id)]
}

func (c *Cursor) newNumber(id uint32) uint32 {
	if id < c.kept {
		return id
	}
	return c.forward[c.indexOf(id)]
}

func (c *Cursor) renumberHeap(e *effect) {
	base, r := uint32(c.M.ImageSize()), c.components[c.at[machine.RecordsPlace]]
	isAnchored := e.from >= base+uint32(c.anchored)
	if c.kept, c.newcomers = base, e.fresh; isAnchored {
		c.kept += uint32(c.anchored)
	}
	if missing := c.heapEnd + len(e.fresh) - len(c.forward); missing > 0 {
		c.forward = append(c.forward, make([]uint32, missing)...)
	}
	clear(c.taken)
	c.roots, c.next = c.roots[:0], c.kept
	if !isAnchored {
		c.roots = append(c.roots, c.changed...)
		for _, edit := range e.edits {
			if id := edit.Place.Number(); edit.Place.IsObject() && id < base {
				c.roots = heap.WithNumber(c.roots, id)
			}
		}
		for _, id := range c.roots {
			c.follow(c.components[c.at[heap.ObjectPlace(id)]].links)
		}
		c.follow(c.components[c.order[0].component].links)
	}
	open := c.objects - int(c.kept-base) + len(e.fresh)
	c.next = base + (c.next-base)/anchoredRange*anchoredRange + anchoredRange
	for i := 1; i < len(c.order) && len(c.found) < open; i++ {
		start := c.next
		if p := c.components[c.order[i].component]; p.highest >= c.kept {
			c.follow(p.links)
		}
		c.next = start + (c.next-start)/ownRange*ownRange + ownRange
	}
	if r.hasRoots {
		for p := range machine.Records(r.words).Roots {
			c.follow([]uint32{p.Object()})
		}
	}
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
		index := c.next - uint32(c.M.ImageSize())
		for int(index/64) >= len(c.taken) {
			c.taken = append(c.taken, 0)
		}
		c.taken[index/64] |= 1 << (index % 64)
		c.forward[c.indexOf(id)], c.found = c.next, append(c.found, id)
		c.next++
		if p := c.components[c.heapComponent(id)]; p.highest >= c.kept {
			if len(links) > 0 {
				stack = append(stack, links)
			}
			links = p.links
		}
	}
}
