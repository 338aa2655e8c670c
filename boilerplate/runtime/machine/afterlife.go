package machine

// A test's process does not live for ever. Past its end, time goes on only to show which goroutines never finish: a
// panic, race or failure there is none that `go test` could have.

import (
	"go2pins/fingerprint"
	"slices"
)

type afterlife struct {
	// returned is Returned, for use within a step.
	returned bool
	// expired says that the process would be over.
	expired bool
	// age is the time since the test returned. It is kept only where the state changes with the time anyway.
	age int64
	// ticks counts the moves of the clock since then, in a restless program.
	ticks uint8
}

const (
	// testTimeout is that of `go test`, which no stall of a test outlasts.
	testTimeout = 600e9
	// lifetime is how long the other tests of the package may keep the process alive.
	lifetime = 30e9
	// A restless program is followed for mostTicks, of which only the first may be stalls.
	mostTicks, stallingTicks = 128, 3
)

const lifetimeAssumption = "a panic, race or failure does not count if it comes 30s after the test, or needs a stall of 10m"

// testHasReturned drops what only the test could have asked about.
func (m *Machine) testHasReturned() {
	m.returned, m.delay, m.spin = true, 0, spinWatch{}
	if m.hasDroppedTime() {
		m.clockRead, m.now, m.reads, m.lag, m.work = false, 0, 0, 0, 0
	}
}

// isOver reports that only background goroutines are left, for whose timers `go test` does not wait. Unless a formula
// is about them, following them would only keep the search from ending.
func (m *Machine) isOver() bool {
	return m.Returned() && !m.Observed && m.Accountable() == 0 &&
		(m.expired || !slices.ContainsFunc(m.timers, func(t timer) bool { return t.call != 0 && !t.background }))
}

// outlive accounts for time that is about to pass after the test, and reports whether the run goes on.
func (m *Machine) outlive(span int64, stall bool) bool {
	isRestless := m.knows(wholeProgram, isRestless)
	if all := m.deadlines(outside); !m.expired && (isRestless || m.age > 0 || span > lifetime || len(all) > 0 && all[len(all)-1] > lifetime) {
		if m.age += min(span, lifetime+1); m.age > lifetime {
			m.expired, m.age = true, 0
			m.Assume(lifetimeAssumption)
		}
	}
	if !isRestless {
		m.watchForRest()
	} else if m.ticks < mostTicks {
		m.ticks++
	} else if !stall {
		return !m.stopFollowing()
	}
	return true
}

// watchForRest learns from a sampled run that the states after the test do not repeat, as under a janitor that counts
// its rounds or reads the clock.
func (m *Machine) watchForRest() {
	if m.clocks == nil || m.observer != nil || m.journal != nil {
		return
	}
	if m.clocks != m.rest.run {
		m.rest = restWatch{run: m.clocks}
	}
	if state := m.Print(); !slices.Contains(m.rest.seen, state) && len(m.rest.seen) < mostTicks/2 {
		if m.rest.seen = append(m.rest.seen, state); len(m.rest.seen) == mostTicks/2 {
			m.learn(wholeProgram, isRestless)
		}
	}
}

// restWatch is no part of the state. Each sampled run has vector clocks of its own, which tell it from the last.
type restWatch struct {
	run  *clocks
	seen []fingerprint.Fingerprint
}

// stopFollowing ends a restless run, unless that would leave it open whether a goroutine leaks.
func (m *Machine) stopFollowing() bool {
	lost := m.lost()
	if len(lost) == 0 && slices.ContainsFunc(m.everyone(), m.mayBeLeaking) {
		return false
	}
	m.Assume("goroutines that keep running on timers after the test were followed for 128 deadlines")
	m.cutShort(lost)
	return true
}

func (m *Machine) mayBeLeaking(g *Goroutine) bool {
	if g.op == opNone || g.background || m.isResident(g) || g.isActive || !m.IsBlocked(g) {
		return false
	}
	return g.op != opSelect || !slices.ContainsFunc(m.timers, func(t timer) bool { return t.runsOn(outside) && m.waitsOn(g, t.handle, false) })
}

// isPastTheEnd reports that an ending comes too late to happen. After the test, only its goroutine ends, so that it
// hides no leak.
func (m *Machine) isPastTheEnd(g *Goroutine, e *Ending) bool {
	if !m.expired || e.Kind == Budget || e.Kind == Void {
		return false
	}
	isUnknown := e.Kind == Unsupported || e.Kind == UnsupportedCall
	if m.returned {
		return !isUnknown || !slices.ContainsFunc(m.everyone(), func(other *Goroutine) bool { return other != g && m.mayBeLeaking(other) })
	}
	if e.Kind != Timing {
		m.Assume(lifetimeAssumption)
		*e = Ending{Kind: Void}
	}
	return false
}
