package machine

import (
	"go2pins/fingerprint"
	"go2pins/heap"
	"slices"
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
// found, so the history of allocation leaves no mark. Package collapse gives the shared ones the same order.
type encoder struct {
	codec heap.Codec
	// indexes is room for a list of the words that hold pointers.
	indexes []uint32
	// order lists the goroutines as they were saved, and savedSlots has the new slot for each old one.
	order            []*Goroutine
	savedSlots       []uint32
	scratch, printed []uint64
	ids              []int32
	// pairs and partners have the private objects of two goroutines that areSymmetric has matched.
	pairs    [][2]uint32
	partners map[uint32]uint32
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
				m.codec.NotePointer(out, len(out)-1)
			}
		}
	}
	register(uint64(g.a), hasA, true)
	register(g.b, hasB, false)
	register(uint64(g.defers), hasDefers, true)
	register(uint64(g.panics), hasPanics, true)
	register(uint64(g.number)|uint64(g.bubble)<<8|bit(g.isActive, 16), hasNumber, false)
	if g.background {
		out[start] |= inBackground
	}
	bottom := len(out)
	out = append(out, g.stack...)
	for _, index := range m.stackPointers(g) {
		m.codec.NotePointer(out, bottom+int(index))
	}
	return out
}

// stackPointers lists where a stack has pointers, from the top. The list is valid until the next call.
func (m *Machine) stackPointers(g *Goroutine) []uint32 {
	all := m.indexes[:0]
	for top := len(g.stack); top > 0; {
		site := &m.Sites[g.stack[top-1]]
		top -= len(site.Words) + 1
		for _, index := range site.Pointers {
			all = append(all, uint32(top)+index)
		}
	}
	m.indexes = all
	return all
}

// Save appends the current state to out[:0].
func (m *Machine) Save(out []uint64) []uint64 { return m.save(out, m.Symmetric) }

// Print stands for the current state, however its objects are numbered.
func (m *Machine) Print() fingerprint.Fingerprint {
	if m.fillSketches != nil {
		m.fillSketches()
	}
	m.printed = m.Save(m.printed)
	return fingerprint.Hash(m.printed)
}

func (m *Machine) save(out []uint64, symmetric bool) []uint64 {
	m.codec.ForgetNumbers()
	m.orderGoroutines(symmetric)
	out, changed := m.codec.SaveChanged(append(out[:0], 0))
	out[0] = uint64(len(m.order))<<32 | uint64(changed)
	for _, g := range m.order {
		out = m.codec.SaveFound(m.encodeGoroutine(out, g))
	}
	return m.saveRecords(out)
}

// saveRecords lets the timers that start a function keep it alive. All else in the records is dropped with its object.
func (m *Machine) saveRecords(out []uint64) []uint64 {
	start := len(out)
	for _, t := range slices.Backward(m.timers) {
		if t.call != 0 {
			out = append(out, uint64(t.call), uint64(t.handle))
			m.codec.NotePointer(out, len(out)-2)
			m.codec.NotePointer(out, len(out)-1)
		}
	}
	roots := len(out)
	out = slices.Delete(m.codec.SaveFound(out), start, roots)
	start = len(out)
	out = m.encodeRecords(out)
	r := Records(out[start:])
	r.Renumber(m.ImageSize(), m.codec.NewNumber)
	r.MoveOwners(m.savedSlots)
	return out[:start+len(r.Tidy())]
}

// Compact collects garbage, and leaves each goroutine in its slot.
func (m *Machine) Compact() { m.reload(false) }

// Normalize is Save and Load, except that clocks and recordings follow the new numbers.
func (m *Machine) Normalize() []uint64 { return m.reload(m.Symmetric) }

func (m *Machine) reload(symmetric bool) []uint64 {
	m.scratch, m.justLocked = m.save(m.scratch, symmetric), 0
	m.ids = m.ids[:0]
	for _, g := range m.order {
		m.ids = append(m.ids, g.id)
	}
	if m.clocks != nil {
		m.clocks.renumber(m.ImageSize(), m.codec.Found())
	}
	m.Load(m.scratch)
	for slot, id := range m.ids {
		m.goroutines[slot].id = id
	}
	return m.scratch
}
