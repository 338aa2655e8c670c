package collapse

import (
	"go2pins/fingerprint"
	"go2pins/heap"
	"go2pins/machine"
	"slices"
)

// Cursor is one thread's place in an exploration. It moves from state to state by edits, and keeps a machine in that
// state by mounting the components that have changed. In that machine, the image is followed by room for the heap, then by
// a window of numbers for the private objects of each slot, and then by what a step makes.
type Cursor struct {
	// M may be asked for its moves, its Print and what labels a state. Only the cursor may make it run.
	M          *machine.Machine
	mounter    machine.Mounter
	store      *Store
	components []*component
	cache      *[1 << cacheBits]ComponentID

	// at has the component at each place, and keys its keyOf.
	at   []ComponentID
	keys []fingerprint.Fingerprint
	// print is a sum over the hashes of the components, and wiring the like over their wirings.
	print, wiring fingerprint.Fingerprint
	// changed lists, in order, the objects of the image that have a component.
	changed []uint32
	// present has a bit for each object of the heap, and heap counts them.
	present              []uint64
	objects, slots, live int
	// anchored is what countAnchored gave for this state, or -1.
	anchored int

	heapEnd, top int
	windows      []window

	// Executed counts the steps that had to be made.
	Executed int64
	// touched is room for a list of slots.
	touched     []int
	transitions transitionCache
	// latest is the effect of the last of them.
	latest effect
	cutter
	linker
	numberer
}

// NewCursor returns a cursor that is in no state yet, and the edits that lead to the initial one.
func (s *Store) NewCursor(image *machine.Image, options machine.Options) (*Cursor, []Edit) {
	c := &Cursor{M: image.New(options), store: s, components: s.all, cache: new([1 << cacheBits]ComponentID), anchored: -1}
	s.cursors, c.plans = append(s.cursors, c), new([1 << planBits]plan)
	c.heapEnd, c.mounter = c.M.ImageSize(), machine.NewMounter(c.M, c.fillSketches)
	c.reach(machine.GoroutinePlace(0))
	c.transitions.forget()
	e := c.cut()
	initial, _ := c.relink(&e, nil)
	c.mountAll()
	return c, initial
}

// Print is the fingerprint of the state.
func (c *Cursor) Print() fingerprint.Fingerprint { return c.print }

// PrintAfter is that of the state to which edits lead.
func (c *Cursor) PrintAfter(edits []Edit) fingerprint.Fingerprint {
	print := c.print
	for _, edit := range edits {
		print = print.Plus(replacing(c.keys[edit.Place], c.components[c.at[edit.Place]].hash, c.components[edit.Component].hash))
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

func (c *Cursor) componentAt(place Place) *component {
	c.reach(place)
	return c.components[c.at[place]]
}

// Apply goes to another state. No two edits may have the same place.
func (c *Cursor) Apply(edits []Edit) {
	base, slots, heapEnd := c.M.ImageSize(), c.slots, 0
	hasRecords := false
	for _, edit := range edits {
		place, id := edit.Place, int(edit.Place.Number())
		old, next := c.componentAt(place), c.components[edit.Component]
		more := int(min(edit.Component, 1)) - int(min(c.at[place], 1))
		c.at[place], c.print = edit.Component, c.print.Plus(replacing(c.keys[place], old.hash, next.hash))
		isRewired := old.wiring != next.wiring
		if isRewired {
			c.wiring = c.wiring.Plus(replacing(c.keys[place], old.wiring, next.wiring))
		}
		switch {
		case place == machine.RecordsPlace:
			hasRecords = true
			continue
		case place.IsOther():
			if c.live, slots = c.live+more, max(slots, id+1); id > 0 {
				continue
			}
		case id >= base:
			c.objects, heapEnd = c.objects+more, max(heapEnd, id+1)
			for (id-base)/64 >= len(c.present) {
				c.present = append(c.present, 0)
			}
			c.present[(id-base)/64] ^= uint64(more&1) << ((id - base) % 64)
		case more > 0:
			c.changed = heap.WithNumber(c.changed, uint32(id))
		case more < 0:
			c.changed = slices.DeleteFunc(c.changed, func(other uint32) bool { return int(other) == id })
		}
		if id < base+c.anchored && isRewired {
			c.anchored = -1
		}
	}
	for slots > 1 && c.at[machine.GoroutinePlace(slots-1)] == absent {
		slots--
	}
	c.slots, c.transitions.context = max(slots, 1), 0
	if heapEnd > c.heapEnd {
		c.heapEnd = 2*heapEnd - base
		c.mountAll()
		return
	}
	c.mountSlots()
	for _, edit := range edits {
		if id := edit.Place.Number(); edit.Place.IsObject() {
			c.mountObject(id)
		} else if edit.Place.IsOther() && int(id) < c.slots {
			c.sketchGoroutine(int(id))
		}
	}
	if c.mountCounts(); hasRecords {
		c.mountRecords()
	}
}
