package machine

import (
	"slices"
	"unsafe"
)

// A saved state is a sequence of words that is the same in every process:
//
//	the numbers of changed objects of the image, and of goroutines
//	each changed object of the image    its number, the object, what is found from it
//	each goroutine                      the goroutine, what is found from it
//	what is found from the timers
//	the records
//
// "What is found" is a count and so many objects. They are numbered in that order, depth first, and garbage is not
// found, so the history of allocation leaves no mark. numbering.go gives the shared ones the same order.
type encoder struct {
	// forward has the new number of each object outside the image, or 0; found lists them by new number.
	forward []uint32
	found   []uint32
	// pending has the places of the encoded pointers that have yet to be renumbered, the next one last.
	pending   []int
	unscanned []uint32
	// order lists the goroutines as they were saved, and savedSlots has the new slot for each old one.
	order            []*Goroutine
	savedSlots       []uint32
	scratch, printed []uint64
	ids              []int32
	// pairs and partners have the private objects of two goroutines that areTwins has matched.
	pairs    [][2]uint32
	partners map[uint32]uint32
}

func (o *object) words() []uint64 { return unsafe.Slice((*uint64)(o.data), (o.size+7)/8) }

func (m *Machine) notePointer(out []uint64, at int) {
	if int(out[at]>>32) >= len(m.base) {
		m.pending = append(m.pending, at)
	}
}

// encodeObject appends a header word and the contents, and leaves the pointers pending.
func (m *Machine) encodeObject(out []uint64, o *object) []uint64 {
	start := len(out) + 1
	out = append(append(out, uint64(o.size)<<32|uint64(o.class)<<1|uint64(o.flags&shared)), o.words()...)
	if c := &m.classes[o.class]; len(c.pointers) > 0 {
		first := len(m.pending)
		for at := start + int(c.header/8); at < len(out); at += int(c.stride / 8) {
			for _, offset := range c.pointers {
				m.notePointer(out, at+int(offset/8))
			}
		}
		slices.Reverse(m.pending[first:])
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

// encodeGoroutine appends a header word, the registers that are not 0 and the stack, and leaves the pointers pending.
// Those of the outermost frame will come first, as they change least.
func (m *Machine) encodeGoroutine(out []uint64, g *Goroutine) []uint64 {
	start := len(out)
	out = append(out, uint64(g.op)|uint64(g.rank)<<8|uint64(len(g.stack))<<32)
	register := func(value, flag uint64, isPointer bool) {
		if value != 0 {
			out = append(out, value)
			if out[start] |= flag; isPointer {
				m.notePointer(out, len(out)-1)
			}
		}
	}
	register(uint64(g.a), hasA, true)
	register(g.b, hasB, false)
	register(uint64(g.defers), hasDefers, true)
	register(uint64(g.panics), hasPanics, true)
	register(uint64(g.number), hasNumber, false)
	if g.background {
		out[start] |= inBackground
	}
	bottom := len(out)
	out = append(out, g.stack...)
	for _, index := range m.stackPointers(g) {
		m.notePointer(out, bottom+int(index))
	}
	return out
}

// stackPointers lists where a stack has pointers, from the top. The list is valid until the next call.
func (m *Machine) stackPointers(g *Goroutine) []uint32 {
	all := m.unscanned[:0]
	for top := len(g.stack); top > 0; {
		site := &m.Sites[g.stack[top-1]]
		top -= len(site.words) + 1
		for _, index := range site.pointers {
			all = append(all, uint32(top)+index)
		}
	}
	m.unscanned = all
	return all
}

func (m *Machine) nextPending() int {
	at := m.pending[len(m.pending)-1]
	m.pending = m.pending[:len(m.pending)-1]
	return at
}

func withObject(pointer uint64, object uint32) uint64 { return uint64(object)<<32 | pointer&0xffffffff }

// saveFound renumbers the pending pointers, and appends what is found from them.
func (m *Machine) saveFound(out []uint64) []uint64 {
	count, before := len(out), len(m.found)
	for out = append(out, 0); len(m.pending) > 0; {
		at := m.nextPending()
		id := uint32(out[at] >> 32)
		to := &m.forward[int(id)-len(m.base)]
		if *to == 0 {
			*to, m.found = uint32(len(m.base)+len(m.found)), append(m.found, id)
			out = m.encodeObject(out, &m.objects[id])
		}
		out[at] = withObject(out[at], *to)
	}
	out[count] = uint64(len(m.found) - before)
	return out
}

func (m *Machine) forgetNumbers() {
	m.forward = slices.Grow(m.forward[:0], len(m.objects)-len(m.base))[:len(m.objects)-len(m.base)]
	clear(m.forward)
	m.found, m.pending = m.found[:0], m.pending[:0]
}

func (m *Machine) differsFromImage(id uint32) bool {
	now, then := &m.objects[id], &m.base[id]
	return now.size != then.size || !slices.Equal(now.words(), then.words())
}

// Save appends the current state to out[:0].
func (m *Machine) Save(out []uint64) []uint64 { return m.save(out, m.Symmetric) }

// Print stands for the current state, however its objects are numbered.
func (m *Machine) Print() Fingerprint {
	if m.fillSketches != nil {
		m.fillSketches()
	}
	m.printed = m.Save(m.printed)
	return Hash(m.printed)
}

func (m *Machine) save(out []uint64, symmetric bool) []uint64 {
	m.forgetNumbers()
	m.orderGoroutines(symmetric)
	out = append(out[:0], uint64(len(m.order))<<32)
	for _, id := range m.dirty {
		if m.differsFromImage(id) {
			out[0]++
			out = m.saveFound(m.encodeObject(append(out, uint64(id)), &m.objects[id]))
		}
	}
	for _, g := range m.order {
		out = m.saveFound(m.encodeGoroutine(out, g))
	}
	return m.saveRecords(out)
}

// saveRecords lets the timers that start a function keep it alive. All else in the records is dropped with its object.
func (m *Machine) saveRecords(out []uint64) []uint64 {
	start := len(out)
	for _, t := range slices.Backward(m.timers) {
		if t.call != 0 {
			out = append(out, uint64(t.call), uint64(t.handle))
			m.notePointer(out, len(out)-2)
			m.notePointer(out, len(out)-1)
		}
	}
	roots := len(out)
	out = slices.Delete(m.saveFound(out), start, roots)
	start = len(out)
	out = m.encodeRecords(out)
	r := records(out[start:])
	r.renumber(len(m.base), func(id uint32) uint32 { return m.forward[int(id)-len(m.base)] })
	r.moveOwners(m.savedSlots)
	return out[:start+len(r.tidy())]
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
