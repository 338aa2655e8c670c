package machine

import (
	"go2pins/program"
	"slices"
)

// Accountable is the set of goroutines whose blocking for ever would be a violation: the entry's while it lives, those
// that a test started once it has returned, and any that wait for each other's locks.
func (m *Machine) Accountable() Set {
	var set Set
	if len(m.holders) > 1 || len(m.holders) == 1 && m.holders[0].owner.waitsForLock() {
		for _, g := range m.lockCycle() {
			set |= SetOf(g.slot)
		}
	}
	if !m.Returned() && !m.isCut {
		if g := m.goroutines[0]; !m.isTest && g.op == opSelect && len(m.Sites[g.b].Cases) == 0 && m.HasCompany() {
			return set // an empty select is how main leaves the work to the others
		}
		return set | SetOf(0)
	}
	for _, g := range m.goroutines {
		if g.op != opNone && !g.background && !m.isResident(g) {
			set |= SetOf(g.slot)
		}
	}
	return set
}

// isResident reports a library's own goroutine, such as that of a kept-alive connection, unless it is in the user's code.
func (m *Machine) isResident(g *Goroutine) bool {
	if len(m.Residents) == 0 || g.op != opSelect && g.op != opAwait {
		return false
	}
	var outermost SiteID
	for outermost = range m.Frames(g) {
		if m.Sites[outermost].Own {
			return false
		}
	}
	return m.Residents[m.Sites[outermost].Function]
}

// HasCompany reports whether anything can still happen.
func (m *Machine) HasCompany() bool {
	var moves [4]Move
	for _, g := range m.goroutines {
		if len(m.appendMoves(moves[:0], g, false)) > 0 {
			return true
		}
	}
	return m.HasDeadline()
}

// Abandoned is the set of goroutines that wait for something which no goroutine that can ever run again is able to
// reach. It proves them blocked for ever without a look at the future.
func (m *Machine) Abandoned() Set {
	var abandoned, others Set
	for slot, awake := range m.mayRunAgain() {
		if awake {
			others |= SetOf(slot)
		} else {
			abandoned |= SetOf(slot)
		}
	}
	return abandoned &^ others
}

// lost lists the abandoned goroutines that are not in the background.
func (m *Machine) lost() (all []*Goroutine) {
	for slot, awake := range m.mayRunAgain() {
		if g := m.goroutines[slot]; !awake && !g.background && !m.isResident(g) {
			all = append(all, g)
		}
	}
	return all
}

// mayRunAgain answers for each slot. It looks at the package variables last, since there may be many.
func (m *Machine) mayRunAgain() []bool {
	if slices.ContainsFunc(m.everyone(), func(g *Goroutine) bool { return g.op == opEnd && EndingKind(g.b>>32) != Timing }) {
		return nil
	}
	reached, awake := make([]bool, m.Count()), make([]bool, len(m.goroutines))
	var pending []uint32
	visit := func(p Ptr) {
		if id := p.Object(); id != 0 && !reached[id] {
			reached[id], pending = true, append(pending, id)
		}
	}
	spread := func() {
		for progress := true; progress && slices.Contains(awake, false); {
			for len(pending) > 0 {
				o := m.Object(program.PointerTo(pending[len(pending)-1]))
				pending = pending[:len(pending)-1]
				m.PointersIn(o, 0, o.Size(), visit)
			}
			progress = false
			for _, g := range m.goroutines {
				if !awake[g.slot] && m.canWake(g, reached) {
					awake[g.slot], progress = true, true
					m.rootsOf(g, visit)
				}
			}
		}
	}
	for _, t := range m.timers {
		visit(t.handle)
		visit(t.call)
	}
	spread()
	for id := range m.ImageSize() {
		visit(program.PointerTo(uint32(id)))
	}
	spread()
	return awake
}

func (m *Machine) canWake(g *Goroutine, reached []bool) bool {
	switch {
	case len(m.appendMoves(nil, g, true)) > 0:
		return true
	case g.op == opAwait || g.op == opQueue:
		return reached[g.a.Object()] || m.holds(g.a, g.b)
	case g.op == opSelect:
		for i := range m.Sites[g.b].Cases {
			if reached[m.channelOf(g, i).Object()] {
				return true
			}
		}
		return false
	}
	return true
}

func (m *Machine) rootsOf(g *Goroutine, visit func(Ptr)) {
	visit(g.a)
	visit(g.defers)
	visit(g.panics)
	top := len(g.stack)
	for id := range m.Frames(g) {
		top -= len(m.Sites[id].Words) + 1
		for _, index := range m.Sites[id].Pointers {
			visit(Ptr(g.stack[top+int(index)]))
		}
	}
}
