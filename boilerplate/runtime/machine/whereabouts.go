package machine

import (
	"go2pins/program"
	"reflect"
)

// Where blocked goroutines stand, and what they have at hand. Nothing here is for use within a step.

// Whereabouts appends the site of the user's at which each goroutine stands.
func (m *Machine) Whereabouts(sites []SiteID) []SiteID {
	if m.fillSketches != nil {
		m.fillSketches()
	}
	for _, g := range m.goroutines {
		if g.op != opNone {
			sites = append(sites, m.UserSiteOf(g))
		}
	}
	return sites
}

// HasAtHand reports that g will still use a variable that points to p, or has deferred a call that gets p.
func (m *Machine) HasAtHand(g *Goroutine, p Ptr) (has bool) {
	see := func(other Ptr) { has = has || other == p }
	inside := func(object Ptr, visit func(Ptr)) {
		if object.Object() != 0 {
			o := m.Object(object)
			m.PointersIn(o, 0, o.Size(), visit)
		}
	}
	m.rootsOf(g, see)
	for record := g.defers; record != 0; record = m.deferred(record).next {
		inside(record, see)
		inside(m.deferred(record).function, see)
	}
	return has
}

// IsUnwinding reports that a panic or Goexit is running g's deferred calls.
func (g *Goroutine) IsUnwinding() bool { return g.panics != 0 }

// FunctionGiven is the first function that the closure of a goroutine which has yet to run has captured, or 0.
func (m *Machine) FunctionGiven(g *Goroutine) int {
	closure := m.deferred(g.a).function
	if closure.Object() == 0 {
		return 0
	}
	words := m.Object(closure).Words()
	for _, id := range m.Classes[m.ClassOf(closure)].Types {
		t := m.Types[id]
		if t.Kind == reflect.Func {
			return m.FunctionOf(Ptr(words[0]))
		}
		words = words[program.Words(t.Size):]
	}
	return 0
}
