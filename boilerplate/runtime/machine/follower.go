package machine

import (
	"iter"
	"unsafe"
)

// Follower is an Observer that is also told what it takes to repeat a run on real Go.
type Follower interface {
	Observer
	// Reached says that a goroutine is about to do what stands at a gate: see program.Site.Column.
	Reached(g *Goroutine, site SiteID)
	// Launched says that the go statement at a gate has started it.
	Launched(g *Goroutine, site SiteID)
	// Approaches says that it waits at a scheduling point before a plain access.
	Approaches(g *Goroutine, site SiteID, write bool)
	// Acted says that it has gone on from a scheduling point, or released something, wherever that may be.
	Acted(g *Goroutine)
	// Ranged gives the keys of a map in the order in which a range will visit them.
	Ranged(g *Goroutine, site SiteID, key *Type, keys iter.Seq[unsafe.Pointer])
	// Drew gives a random number.
	Drew(g *Goroutine, value uint64)
	// Crept says that a reading of the clock has moved it on.
	Crept(g *Goroutine, nanoseconds int64)
	// Overtook says that g has raised the counter of a WaitGroup while another was on its way into Wait.
	Overtook(g, waiter *Goroutine)
	// Stubbed says that a stub of the user's runs in place of a function.
	Stubbed(function string)
	// Accompanied names the test that runs beside the entry.
	Accompanied(test string)
	// Woke says that a sleep is over, and Expired that a timer is due. One with a function starts a goroutine, which may
	// be Calling that function later. None of them is told of a bubble's clock.
	Woke(g *Goroutine)
	Expired(timer Ptr, hasFunction bool)
	Calling(g *Goroutine, timer Ptr)
}

// Reach comes before a call or a channel operation.
func (m *Machine) Reach(site SiteID) {
	if m.follower != nil {
		m.reach(site)
	}
}

func (m *Machine) reach(site SiteID) {
	if m.Sites[site].Column != 0 && !m.inAtom {
		m.follower.Reached(m.current, site)
	}
}

func (m *Machine) approach(site SiteID, how mode) {
	if m.follower != nil {
		m.follower.Approaches(m.current, site, how == writing)
	}
}

func (m *Machine) act() {
	if m.follower != nil {
		m.follower.Acted(m.current)
	}
}

func (m *Machine) tellOrder(site SiteID, visit table, keys int) {
	m.follower.Ranged(m.current, site, visit.key, func(yield func(unsafe.Pointer) bool) {
		for i := uint64(0); i < uint64(keys) && yield(unsafe.Add(visit.slot(i), 8)); i++ {
		}
	})
}

func NoteDraw(m *Machine, value uint64) {
	if m.observer != nil {
		m.observer.Sampled(m.current, value)
	}
	if m.follower != nil {
		m.follower.Drew(m.current, value)
	}
}

func NoteStub(m *Machine, function Str) {
	if m.follower != nil {
		m.follower.Stubbed(m.CopyString(function))
	}
}

func NoteCompanion(m *Machine, test Str) {
	if m.follower != nil {
		m.follower.Accompanied(m.CopyString(test))
	}
}

func NoteCalling(m *Machine, timer Ptr) {
	if m.follower != nil && m.current.bubble == outside {
		m.follower.Calling(m.current, timer)
	}
}

// IsInitialising reports that g is the goroutine that runs the initialisers of the packages, and has not finished.
func (m *Machine) IsInitialising(g *Goroutine) bool { return !m.started && g.id == 1 }

// IsPanicPending reports that g's next move ends the run with a panic.
func (m *Machine) IsPanicPending(g *Goroutine) bool {
	return g.op == opEnd && m.ending(g).Kind == Panic
}
