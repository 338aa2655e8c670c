package machine

import "go2pins/fingerprint"

const (
	// fuel is the number of iterations after which a loop is looked at.
	fuel = 1 << 15
	// calls bounds the depth of the native stack.
	calls = 1 << 12
	// patience is the number of times that a private computation is refuelled while other goroutines wait.
	patience = 1 << 13
)

// Pause is called by a loop that has run out of fuel.
func (m *Machine) Pause() { m.yield(opPause, 0, 0) }

// Deepen is called by a function that may be recursive when the calls have run out.
func (m *Machine) Deepen() {
	m.Calls = calls
	if m.Fuel -= calls; m.Fuel < 0 {
		m.Pause()
	} else {
		m.yield(opSpill, 0, 0)
	}
}

// Idle is Pause for a loop that cannot be suspended.
//
//go:noinline
func (m *Machine) Idle() {
	if m.Fuel%fuel == 0 && m.Stop.Load() {
		m.End(Budget, "a loop that had not ended when the time was up")
	}
}

// loopWatch finds the cycle of an endless loop, by Brent's method.
type loopWatch struct {
	rounds int
	seen   fingerprint.Fingerprint
}

// pause decides whether a long computation goes on within this step, so that its length adds no states. It ends the
// step if the loop is endless, or may be waiting for another goroutine.
func (m *Machine) pause(g *Goroutine, loop *loopWatch) {
	loop.rounds++
	g.op = opSpill
	switch {
	case m.Stop.Load():
		m.stop(g, Ending{Kind: Budget, Message: "a computation that had not ended when the time was up", Site: m.UserSiteOf(g)})
	case m.Bytes > 0 && int64(len(g.stack))*8 > min(m.Bytes/8, 1<<29):
		m.stop(g, Ending{Kind: Budget, Message: "a recursion too deep for the memory limit", Site: m.UserSiteOf(g)})
	case m.inAtom:
		m.Fuel = fuel
	case (m.live > 1 || len(m.timers) > 0) && (m.sawShared && !m.Observed || loop.rounds > patience):
		g.op, m.Spun = opPoint, true
	case m.journal != nil: // which needs objects to keep their numbers
		if m.Fuel, m.Effort = fuel, m.Effort+fuel/64; loop.rounds > patience/32 || len(m.journal.events) > mostEvents {
			g.op, m.journal.IsBroken = opPoint, true
		}
	default:
		m.Effort += fuel / 64
		if m.observer != nil {
			m.observer.Settled()
		}
		state := m.reload(false)
		m.Fuel = fuel + len(state)
		if now := fingerprint.Hash(state); now == loop.seen {
			g.op, m.Spun = opPoint, true
		} else if loop.rounds&(loop.rounds-1) == 0 {
			loop.seen = now
		}
	}
}
