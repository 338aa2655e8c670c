package machine

import (
	"slices"
	"unsafe"
)

// A state is a sequence of words that is the same in every process:
//
//	facts and counts    stateHeader words
//	goroutines          a header word, those of its four registers that are not 0, then the stack
//	changed objects of the image    the number, an object header, the contents
//	other objects       an object header, the contents
//	timers, recent accesses, claims, address tags
//
// Objects are numbered in the order in which they are found, and garbage is not found, so the history of allocation
// leaves no mark.
const stateHeader = 5

type encoder struct {
	// forward has the new number of each object outside the image, or 0; found lists them by new number.
	forward   []uint32
	found     []uint32
	unscanned []uint32
	// order lists the goroutines as they were saved.
	order   []*Goroutine
	scratch []uint64
	ids     []int32
	pairs   [][2]uint32
	// source is the state that was loaded last. Its objects start at heapStart and end at heapEnd.
	source             []uint64
	heapStart, heapEnd int
	// These are as Load left them.
	loadedObjects, loadedChanges []object
	loadedDirty                  []uint32
	loadedLive                   int
}

func bit(b bool, position int) uint64 {
	if b {
		return 1 << position
	}
	return 0
}

func (m *Machine) renumber(p uint64) uint64 {
	id := int(p>>32) - len(m.base)
	if id < 0 {
		return p
	}
	to := m.forward[id]
	if to == 0 {
		to = uint32(len(m.base) + len(m.found))
		m.forward[id] = to
		m.found = append(m.found, uint32(p>>32))
	}
	return uint64(to)<<32 | p&0xffffffff
}

// renumbered is the new address of an object that something else keeps alive, or 0.
func (m *Machine) renumbered(p Ptr) Ptr {
	id := int(p.object()) - len(m.base)
	if id < 0 {
		return p
	}
	if m.forward[id] == 0 {
		return 0
	}
	return pointerTo(m.forward[id]) + Ptr(p.offset())
}

func (o *object) words() []uint64 { return unsafe.Slice((*uint64)(o.data), (o.size+7)/8) }

func (m *Machine) saveObject(out []uint64, o *object) []uint64 {
	out = append(out, uint64(o.size)<<32|uint64(o.class)<<1|uint64(o.flags&shared))
	start := len(out)
	if source := o.words(); len(source) <= 8 {
		for _, word := range source {
			out = append(out, word)
		}
	} else {
		out = append(out, source...)
	}
	if c := &m.classes[o.class]; len(c.pointers) > 0 {
		for at := start + int(c.header/8); at < len(out); at += int(c.stride / 8) {
			for _, offset := range c.pointers {
				word := &out[at+int(offset/8)]
				*word = m.renumber(*word)
			}
		}
	}
	return out
}

const (
	hasA = 1 << (24 + iota)
	hasB
	hasDefers
	hasPanics
	hasNumber
	inBackground
)

func (m *Machine) saveGoroutine(out []uint64, g *Goroutine) []uint64 {
	at := len(out)
	out = slices.Grow(out, 6+len(g.stack))[:at+6+len(g.stack)]
	head, end := uint64(g.op)|uint64(g.rank)<<8|uint64(len(g.stack))<<32, at+1
	if g.a != 0 {
		out[end], head, end = m.renumber(uint64(g.a)), head|hasA, end+1
	}
	if g.b != 0 {
		out[end], head, end = g.b, head|hasB, end+1
	}
	if g.defers != 0 {
		out[end], head, end = m.renumber(uint64(g.defers)), head|hasDefers, end+1
	}
	if g.panics != 0 {
		out[end], head, end = m.renumber(uint64(g.panics)), head|hasPanics, end+1
	}
	if g.number != 0 {
		out[end], head, end = uint64(g.number), head|hasNumber, end+1
	}
	if g.background {
		head |= inBackground
	}
	out[at] = head
	stack := out[end : end+len(g.stack)]
	copy(stack, g.stack)
	for _, index := range m.stackPointers(g) {
		stack[index] = m.renumber(stack[index])
	}
	return out[:end+len(stack)]
}

// stackPointers lists where a stack has pointers. Most goroutines stay as they are in all successors of a state.
func (m *Machine) stackPointers(g *Goroutine) []uint32 {
	view := g.view()
	if !view.hasPointers {
		view.pointers, view.hasPointers = view.pointers[:0], g.isLoaded
		for top := len(g.stack); top > 0; {
			site := &m.Sites[g.stack[top-1]]
			top -= len(site.words) + 1
			for _, index := range site.pointers {
				view.pointers = append(view.pointers, uint32(top)+index)
			}
		}
	}
	return view.pointers
}

// Save appends the current state to out[:0].
func (m *Machine) Save(out []uint64) []uint64 { return m.save(out, m.Symmetric) }

func (m *Machine) save(out []uint64, symmetric bool) []uint64 {
	m.forward = slices.Grow(m.forward[:0], len(m.objects)-len(m.base))[:len(m.objects)-len(m.base)]
	clear(m.forward)
	m.found = m.found[:0]
	out = append(out[:0], 0, 0, 0, 0, 0)
	m.orderGoroutines(symmetric)
	for _, g := range m.order {
		out = m.saveGoroutine(out, g)
	}
	changed := 0
	for _, id := range m.dirty {
		if o := &m.objects[id]; !slices.Equal(o.words(), m.base[id].words()) {
			out = m.saveObject(append(out, uint64(id)), o)
			changed++
		}
	}
	for _, t := range m.timers {
		if t.call != 0 {
			m.renumber(uint64(t.handle))
			m.renumber(uint64(t.call))
		}
	}
	for i := 0; i < len(m.found); i++ {
		out = m.saveObject(out, &m.objects[m.found[i]])
	}
	end := len(out)
	out = m.saveTimers(out)
	timers := (len(out) - end) / timerWords
	end = len(out)
	out = m.saveRecent(out)
	recent := (len(out) - end) / accessWords
	end = len(out)
	out = m.saveClaims(out)
	claims := len(out) - end
	end = len(out)
	for _, p := range m.tags {
		out = append(out, uint64(m.renumbered(p)))
	}
	for len(out) > end && out[len(out)-1] == 0 {
		out = out[:len(out)-1]
	}
	f := &m.facts
	out[0] = uint64(f.stalls) | bit(f.stalled, 8) | bit(f.spawned, 9) | bit(f.started, 10) | bit(f.isTest, 11) |
		bit(f.steady, 12) | bit(f.clockRead, 13) | uint64(f.reads)<<32
	out[1] = uint64(f.now)
	out[2] = uint64(len(m.order)) | uint64(changed)<<32
	out[3] = uint64(len(m.found)) | uint64(timers)<<32
	out[4] = uint64(recent) | uint64(claims)<<32
	return out
}

// Compact collects garbage, and leaves each goroutine in its slot.
func (m *Machine) Compact() { m.reload(false) }

// Normalize is Save and Load, except that clocks and recordings follow the new numbers.
func (m *Machine) Normalize() []uint64 { return m.reload(m.Symmetric) }

func (m *Machine) reload(symmetric bool) []uint64 {
	m.scratch = m.save(m.scratch, symmetric)
	m.ids = m.ids[:0]
	for _, g := range m.order {
		m.ids = append(m.ids, g.id)
	}
	if m.clocks != nil {
		m.clocks.renumber(len(m.base), m.found)
	}
	m.Load(m.scratch)
	for slot, id := range m.ids {
		m.goroutines[slot].id = id
	}
	return m.scratch
}

// Allocated is the number of words in use, garbage included.
func (m *Machine) Allocated() int { return m.spent + m.used }
