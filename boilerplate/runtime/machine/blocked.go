package machine

import (
	"go2pins/program"
	"slices"
)

// Accountable is the set of goroutines whose blocking for ever would be a violation: the entry's while it lives, and
// those that a test started once it has returned.
func (m *Machine) Accountable() Set {
	if !m.Returned() {
		if g := m.goroutines[0]; !m.isTest && g.op == opSelect && len(m.Sites[g.b].Cases) == 0 && m.HasCompany() {
			return 0 // an empty select is how main leaves the work to the others
		}
		return SetOf(0)
	}
	var set Set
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

// isOver reports that only background goroutines are left, for whose timers `go test` does not wait. Unless a formula
// is about them, following them would only keep the search from ending.
func (m *Machine) isOver() bool {
	return m.Returned() && !m.Observed && m.Accountable() == 0 &&
		!slices.ContainsFunc(m.timers, func(t timer) bool { return t.call != 0 && !t.background })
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
	reached := make([]bool, m.Count())
	var pending []uint32
	visit := func(p Ptr) {
		if id := p.Object(); id != 0 && !reached[id] {
			reached[id], pending = true, append(pending, id)
		}
	}
	for id := range m.ImageSize() {
		visit(program.PointerTo(uint32(id)))
	}
	for _, t := range m.timers {
		visit(t.handle)
		visit(t.call)
	}
	awake := make([]bool, len(m.goroutines))
	for progress := true; progress; {
		for len(pending) > 0 {
			o := m.Object(program.PointerTo(pending[len(pending)-1]))
			pending = pending[:len(pending)-1]
			m.PointersIn(o, 0, o.Size(), visit)
		}
		progress = false
		for _, g := range m.goroutines {
			if g.op == opEnd {
				return 0
			}
			if !awake[g.slot] && m.canWake(g, reached) {
				awake[g.slot], progress = true, true
				m.rootsOf(g, visit)
			}
		}
	}
	var abandoned, others Set
	for slot := range m.goroutines {
		if awake[slot] {
			others |= SetOf(slot)
		} else {
			abandoned |= SetOf(slot)
		}
	}
	return abandoned &^ others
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
