package machine

import (
	"go2pins/program"
	"slices"
)

// withoutSymmetric leaves out the moves of a goroutine that is a copy of the one before it: under symmetry they lead to
// the same states as that one's. A rendezvous between the two stays.
func (m *Machine) withoutSymmetric(moves []Move) []Move {
	found := false
	for slot, g := range m.goroutines {
		g.isCopy = slot > 1 && m.areSymmetric(m.goroutines[slot-1], g)
		found = found || g.isCopy
	}
	if !found {
		return moves
	}
	repeats := func(slot, other int32) bool { return slot >= 0 && m.goroutines[slot].isCopy && other != slot-1 }
	return slices.DeleteFunc(moves, func(move Move) bool {
		return repeats(move.Slot, move.Partner) || repeats(move.Partner, move.Slot)
	})
}

// areSymmetric reports whether exchanging two goroutines, with the objects that each alone can reach, changes nothing.
func (m *Machine) areSymmetric(g, h *Goroutine) bool {
	if g.component != 0 || h.component != 0 { // symmetric goroutines have the same component
		return g.component == h.component && len(m.tags) == 0 && !m.ownsRecords(g, h)
	}
	a, b := g.Registers, h.Registers
	a.a, a.defers, a.panics = b.a, b.defers, b.panics
	if a != b || g.op == opNone || len(g.stack) != len(h.stack) || len(m.tags) > 0 {
		return false
	}
	m.pairs = m.pairs[:0]
	clear(m.partners)
	if !m.areAlike(g.stack, h.stack, m.stackPointers(g)) || !m.pair(g.a, h.a) || !m.pair(g.defers, h.defers) || !m.pair(g.panics, h.panics) {
		return false
	}
	for i := 0; i < len(m.pairs); i++ {
		x, y := m.Object(program.PointerTo(m.pairs[i][0])), m.Object(program.PointerTo(m.pairs[i][1]))
		c := &m.Classes[x.Class()]
		m.indexes = m.indexes[:0]
		for at := c.Header; at < x.Size() && len(c.Pointers) > 0; at += c.Stride {
			for _, offset := range c.Pointers {
				m.indexes = append(m.indexes, (at+offset)/8)
			}
		}
		if !m.areAlike(x.Words(), y.Words(), m.indexes) {
			return false
		}
	}
	return !m.ownsRecords(g, h)
}

func (m *Machine) ownsRecords(g, h *Goroutine) bool {
	owns := func(owner *Goroutine) bool { return owner == g || owner == h }
	return slices.ContainsFunc(m.recent, func(a access) bool { return owns(a.owner) }) ||
		slices.ContainsFunc(m.ends, func(c exclusiveEnd) bool { return owns(c.owner) })
}

// areAlike takes the indexes of the pointers.
func (m *Machine) areAlike(x, y []uint64, pointers []uint32) bool {
	differences := 0
	for i := range x {
		if x[i] != y[i] {
			differences++
		}
	}
	for _, i := range pointers {
		if x[i] != y[i] {
			differences--
		}
	}
	return differences == 0 && !slices.ContainsFunc(pointers, func(i uint32) bool { return !m.pair(Ptr(x[i]), Ptr(y[i])) })
}

// pair reports whether two pointers can correspond, and notes the private objects that then must.
func (m *Machine) pair(p, q Ptr) bool {
	if p == q {
		return true
	}
	x, y := m.Object(p), m.Object(q)
	if p.Object() == 0 || q.Object() == 0 || x.IsShared() || y.IsShared() || p.Offset() != q.Offset() || x.Class() != y.Class() || x.Size() != y.Size() {
		return false
	}
	if other, ok := m.partners[p.Object()]; ok || m.partners[q.Object()] != 0 {
		return other == q.Object()
	}
	m.partners[p.Object()], m.partners[q.Object()] = q.Object(), p.Object()
	m.pairs = append(m.pairs, [2]uint32{p.Object(), q.Object()})
	return true
}
