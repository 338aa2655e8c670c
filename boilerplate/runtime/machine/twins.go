package machine

import "slices"

// withoutTwins leaves out the moves of a goroutine that is a copy of the one before it: under symmetry they lead to
// the same states as that one's. A rendezvous between the two stays.
func (m *Machine) withoutTwins(moves []Move) []Move {
	found := false
	for slot, g := range m.goroutines {
		g.isTwin = slot > 1 && m.areTwins(m.goroutines[slot-1], g)
		found = found || g.isTwin
	}
	if !found {
		return moves
	}
	repeats := func(slot, other int32) bool { return slot >= 0 && m.goroutines[slot].isTwin && other != slot-1 }
	return slices.DeleteFunc(moves, func(move Move) bool {
		return repeats(move.Slot, move.Partner) || repeats(move.Partner, move.Slot)
	})
}

// areTwins reports whether exchanging two goroutines, with the objects that each alone can reach, changes nothing.
func (m *Machine) areTwins(g, h *Goroutine) bool {
	if g.part != absent || h.part != absent { // the parts of twins are one
		return g.part == h.part && len(m.tags) == 0 && !m.ownsRecords(g, h)
	}
	a, b := g.registers, h.registers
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
		x, y := &m.objects[m.pairs[i][0]], &m.objects[m.pairs[i][1]]
		c := &m.classes[x.class]
		m.unscanned = m.unscanned[:0]
		for at := c.header; at < x.size && len(c.pointers) > 0; at += c.stride {
			for _, offset := range c.pointers {
				m.unscanned = append(m.unscanned, (at+offset)/8)
			}
		}
		if !m.areAlike(x.words(), y.words(), m.unscanned) {
			return false
		}
	}
	return !m.ownsRecords(g, h)
}

func (m *Machine) ownsRecords(g, h *Goroutine) bool {
	owns := func(owner *Goroutine) bool { return owner == g || owner == h }
	return slices.ContainsFunc(m.recent, func(a access) bool { return owns(a.owner) }) ||
		slices.ContainsFunc(m.claims, func(c claim) bool { return owns(c.owner) })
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
	x, y := &m.objects[p.object()], &m.objects[q.object()]
	if p.object() == 0 || q.object() == 0 || (x.flags|y.flags)&shared != 0 || p.offset() != q.offset() || x.class != y.class || x.size != y.size {
		return false
	}
	if other, ok := m.partners[p.object()]; ok || m.partners[q.object()] != 0 {
		return other == q.object()
	}
	m.partners[p.object()], m.partners[q.object()] = q.object(), p.object()
	m.pairs = append(m.pairs, [2]uint32{p.object(), q.object()})
	return true
}
