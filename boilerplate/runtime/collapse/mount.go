package collapse

import (
	"go2pins/heap"
	"go2pins/machine"
)

// A cursor keeps its machine in its state by mounting the components that have changed.

type window struct {
	first, size int
	words       []uint64
}

func (c *Cursor) mountAll() {
	c.mounter.Reset(c.heapEnd)
	c.top = c.heapEnd
	for i := range c.windows {
		c.windows[i].size = 0
	}
	for _, id := range c.changed {
		c.mountObject(id)
	}
	for id := c.M.ImageSize(); id < c.heapEnd; id++ {
		c.mountObject(uint32(id))
	}
	c.mounter.KeepSlots(0)
	c.mountSlots()
	c.mountCounts()
	c.mountRecords()
}

func (c *Cursor) mountRecords() {
	if words := c.componentAt(machine.RecordsPlace).words; words != nil {
		c.mounter.MountRecords(words)
	}
}

// windowFor returns a slot's window, with a copy of the component's words.
func (c *Cursor) windowFor(slot int, p *component) *window {
	for len(c.windows) <= slot {
		c.windows = append(c.windows, window{})
	}
	w := &c.windows[slot]
	if w.size < int(p.private) {
		w.first, w.size = c.top, 2*int(p.private)
		c.top += w.size
		c.mounter.Extend(w.first, w.size)
	}
	w.words = append(append(w.words[:0], p.words...), 0)
	return w
}

func (c *Cursor) mountCounts() {
	c.mounter.SetChanged(c.changed)
	c.mounter.SetLive(c.live)
}

func (c *Cursor) mountObject(id uint32) {
	c.mounter.MountShared(id, c.componentAt(heap.ObjectPlace(id)).words)
}

// isCrowded reports that the census has no room for all slots.
func (c *Cursor) isCrowded() bool { return c.slots > 32 }

// mountSlots gives the machine as many slots as the state has.
func (c *Cursor) mountSlots() {
	if c.M.Slots() == c.slots && int(c.at[machine.SlotCount]) == c.slots {
		return
	}
	for c.mounter.KeepSlots(c.slots); c.M.Slots() < c.slots; {
		c.mountGoroutine(c.mounter.AddSlot())
	}
	c.at[machine.SlotCount] = ComponentID(c.slots)
	for question := machine.Occupied; question < heap.FirstPlace && !c.isCrowded(); question++ {
		c.at[question] &= 1<<c.slots - 1
	}
}

// sketchGoroutine mounts no more than Moves needs, which is mostly the registers.
func (c *Cursor) sketchGoroutine(slot int) {
	id := c.at[machine.GoroutinePlace(slot)]
	if p := c.components[id]; p.waitsOnPrivate {
		c.mountGoroutine(slot)
	} else {
		c.mounter.Sketch(slot, &p.registers, uint32(id))
		c.count(slot, &p.registers)
	}
}

// fillSketches mounts the rest of the goroutines that have been sketched.
func (c *Cursor) fillSketches() {
	for slot := range c.M.Slots() {
		if c.mounter.IsSketch(slot) {
			c.mountGoroutine(slot)
		}
	}
}

func (c *Cursor) mountGoroutine(slot int) {
	p := c.componentAt(machine.GoroutinePlace(slot))
	id := uint32(c.at[machine.GoroutinePlace(slot)])
	if p.private == 0 {
		c.mounter.MountGoroutine(slot, p.words, id)
	} else {
		w := c.windowFor(slot, p)
		for _, at := range p.inward {
			w.words[at] += uint64(w.first) << 32
		}
		c.mounter.MountPrivate(w.first, int(p.private), c.mounter.MountGoroutine(slot, w.words, id))
	}
	c.count(slot, &p.registers)
}

// count enters a goroutine in the census.
func (c *Cursor) count(slot int, r *machine.Registers) {
	if slot < 32 {
		census, others := c.at[:heap.FirstPlace], ^ComponentID(1<<slot)
		occupied, selecting, parked, sleeping := r.Answers()
		census[machine.Occupied] = census[machine.Occupied]&others | one(occupied)<<slot
		census[machine.Selecting] = census[machine.Selecting]&others | one(selecting)<<slot
		census[machine.Parked] = census[machine.Parked]&others | one(parked)<<slot
		census[machine.Sleeping] = census[machine.Sleeping]&others | one(sleeping)<<slot
	}
}

func one(truth bool) ComponentID {
	if truth {
		return 1
	}
	return 0
}

// track starts the footprint of a step.
func (c *Cursor) track() {
	c.fillSketches()
	census := machine.Census{Crowded: c.isCrowded()}
	for question := range census.Answers {
		census.Answers[question] = uint32(c.at[question])
	}
	c.mounter.Track(census)
}

// undo brings the machine back from a step.
func (c *Cursor) undo() {
	if c.mounter.Rewind(); c.mounter.Renumbered() {
		c.mountAll()
		return
	}
	c.mounter.Extend(c.top, 0)
	c.mounter.RestoreSlots(c.slots)
	for _, place := range c.mounter.Footprint() {
		if place.IsObject() {
			c.mountObject(place.Number())
		}
	}
	c.touched = c.mounter.Changed(c.touched[:0])
	for _, slot := range c.touched {
		if slot < c.slots {
			c.mountGoroutine(slot)
		}
	}
	c.mountCounts()
	c.mountRecords()
}
