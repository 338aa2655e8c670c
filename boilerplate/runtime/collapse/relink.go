package collapse

import (
	"go2pins/fingerprint"
	"go2pins/machine"
	"go2pins/program"
	"slices"
)

// linker brings the state after an effect into its one form, with the goroutines sorted and the heap numbered again.
// What must move for that depends only on who points to whom, and few states differ in that. So it keeps its plans.
type linker struct {
	plans *[1 << planBits]plan
	// shifts and newLinks are the memory of the plans.
	shifts   []shift
	newLinks []uint32
	// replaced is what an effect's edits have replaced while they are applied.
	replaced    []ComponentID
	order       []seat
	newSlots    []uint32
	wanted      []Edit
	isWanted    []bool
	recordWords []uint64
}

const (
	planBits = 14
	// The plans are forgotten when they have so many shifts, or four times as many links.
	mostShifts = 1 << 15
)

type plan struct {
	// key stands for the wiring of the state after the effect, and the order of its goroutines.
	key    fingerprint.Fingerprint
	shifts []shift
}

// shift gives a place the component that is at another, is fresh (from firstFresh on), or is nowhere.
type shift struct {
	to, from Place
	// links are the component's new ones, or nil if they stay.
	links  []uint32
	wiring fingerprint.Fingerprint
}

const nowhere = ^Place(0)

type seat struct {
	key       uint64
	slot      uint32
	component ComponentID
}

// relink appends the edits that an effect makes to the present state, and reports whether they are more than its own.
func (c *Cursor) relink(e *effect, out []Edit) (_ []Edit, moves bool) {
	if c.anchored < 0 {
		c.anchored = c.countAnchored()
	}
	relinks := e.relinks && !c.keepsNumbers(e)
	if !relinks && !e.reorders {
		return append(out, e.edits...), false
	}
	slots := max(c.slots, 1)
	c.replaced, c.wanted = c.replaced[:0], c.wanted[:0]
	for _, edit := range e.edits {
		c.replaced, c.at[edit.Place] = append(c.replaced, c.at[edit.Place]), edit.Component
		if edit.Place.IsOther() {
			slots = max(slots, int(edit.Place.Number())+1)
		}
	}
	if reordered := c.M.Symmetric && c.sortGoroutines(slots); reordered || relinks {
		c.carryOut(c.planFor(e, slots, reordered), e, slots, reordered)
	}
	// What the plan wants at a place overrides the effect's edit.
	for _, edit := range c.wanted {
		c.isWanted[edit.Place] = true
	}
	for i, edit := range e.edits {
		if c.at[edit.Place] = c.replaced[i]; !c.isWanted[edit.Place] {
			out = append(out, edit)
		}
	}
	for _, edit := range c.wanted {
		if c.isWanted[edit.Place] = false; c.at[edit.Place] != edit.Component {
			out = append(out, edit)
		}
	}
	return out, len(c.wanted) > 0
}

// sortGoroutines is orderGoroutines. It reports whether any has to change its slot.
func (c *Cursor) sortGoroutines(slots int) (reordered bool) {
	order, symmetric := c.order[:0], c.M.Symmetric
	for slot := range slots {
		id := c.at[machine.GoroutinePlace(slot)]
		if symmetric && id == absent && slot > 0 {
			continue
		}
		i, next := len(order), seat{0, uint32(slot), id}
		if order = append(order, next); !symmetric {
			continue
		}
		for next.key = c.components[id].key; i > 1 && order[i-1].key > next.key; i-- {
			order[i] = order[i-1]
		}
		order[i], reordered = next, reordered || i != slot
	}
	// Free slots at the end are no component of the state, so they must not take numbers from what the timers hold.
	for len(order) > 1 && order[len(order)-1].component == absent {
		order = order[:len(order)-1]
	}
	c.order = order
	return reordered
}

func (c *Cursor) planFor(e *effect, slots int, reordered bool) []shift {
	key := c.wiring.Plus(e.rewiring)
	if reordered {
		for _, s := range c.order[1:] {
			key = key.With(s.slot)
		}
	}
	known := &c.plans[key.High>>(64-planBits)]
	if known.key == key {
		return known.shifts
	}
	if len(c.shifts) > mostShifts || len(c.newLinks) > 4*mostShifts {
		clear(c.plans[:])
		c.shifts, c.newLinks = c.shifts[:0], c.newLinks[:0]
	}
	if !c.M.Symmetric {
		c.sortGoroutines(slots)
	}
	*known = plan{key, c.plan(e, slots)}
	return known.shifts
}

// carryOut lists the components that a plan wants.
func (c *Cursor) carryOut(shifts []shift, e *effect, slots int, reordered bool) {
	var links []uint32
	if len(shifts) > 0 && shifts[0].to == machine.RecordsPlace {
		links, shifts = shifts[0].links, shifts[1:]
	}
	if r := c.components[c.at[machine.RecordsPlace]]; links != nil || r.hasRoots || reordered && r.hasOwners {
		c.wanted = append(c.wanted, Edit{machine.RecordsPlace, c.relabelRecords(r, links, slots, reordered)})
	}
	for i := range shifts {
		s, id := &shifts[i], absent
		if s.from < firstFresh {
			id = c.at[s.from]
		} else if s.from != nowhere {
			id = e.fresh[s.from-firstFresh]
		}
		if s.links != nil {
			id = c.relabel(c.components[id], s)
		}
		c.wanted = append(c.wanted, Edit{s.to, id})
	}
}

// relabel returns the component that is like a given one, but has a shift's links.
func (c *Cursor) relabel(p *component, s *shift) ComponentID {
	return c.intern(wired(p.shape, s.wiring), func() *component {
		q := *p
		q.links, q.wiring, q.words = slices.Clone(s.links), s.wiring, cloneWords(p.words)
		for _, to := range q.outward {
			q.words[to.at] = program.WithObject(q.words[to.at], q.links[to.link])
		}
		return &q
	})
}

func (c *Cursor) relabelRecords(p *component, links []uint32, slots int, reordered bool) ComponentID {
	c.recordWords = append(c.recordWords[:0], p.words...)
	r := machine.Records(c.recordWords)
	if links != nil {
		r.Renumber(c.M.ImageSize(), func(uint32) (id uint32) {
			id, links = links[0], links[1:]
			return id
		})
	}
	if reordered && p.hasOwners {
		c.newSlots = slices.Grow(c.newSlots[:0], slots)[:slots]
		for slot, s := range c.order {
			c.newSlots[s.slot] = uint32(slot)
		}
		r.MoveOwners(c.newSlots)
	}
	return c.internRecords(r.Tidy())
}
