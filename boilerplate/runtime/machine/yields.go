package machine

import "slices"

// The ways in which a primitive makes the running goroutine wait. It is called again when the goroutine goes on.

// Yield is a scheduling point before an operation on something that all goroutines can reach.
func (m *Machine) Yield() {
	if !m.Resumed() && !m.isAlone() {
		m.yield(opPoint, 0, 0)
	}
}

// BeforeRelease is the scheduling point, if one is needed, before an operation on p that only lets others go ahead.
func (m *Machine) BeforeRelease(p Ptr) {
	if m.resumed || m.IsShared(p) || m.Unreduced {
		m.yieldsBeforeRelease(p, true)
	}
}

// Await blocks until the masked word has a value. The mode is Polling or Taking.
func (m *Machine) Await(how Mode, word Ptr, mask, want uint32) {
	condition, kind := uint64(mask)<<32|uint64(want), opAwait
	if how == Taking {
		kind = opQueue
	}
	if m.journal == nil {
		m.Read(word, 4, 0)
	} else {
		m.journal.unlogged(word, 4, 0, Reads)
	}
	if m.inAtom { // an atom looks past locks, as it has a value in every state
		return
	}
	if !m.Resumed() && !(m.isPrivate(word) && m.holds(word, condition)) {
		m.yield(kind, word, condition)
	} else if m.journal != nil {
		m.journal.pass(word, how)
	}
}

// goesAhead reports an Await whose mask has sched.Ahead.
func (g *Goroutine) goesAhead() bool { return g.op == opAwait && g.b>>32&(1<<29) != 0 }

// Choose returns each of 0 to n-1, in different runs.
func (m *Machine) Choose(n int) int {
	if n <= 1 {
		return 0
	}
	if !m.Resumed() {
		m.yield(opChoose, 0, uint64(n))
		return 0
	}
	if m.observer != nil {
		m.observer.Chose(m.current, m.chosen, n)
	}
	return m.chosen
}

// Freeze ends the image, if the initialisation has not yielded before.
func (m *Machine) Freeze() {
	if !m.Resumed() {
		m.started = true
		m.yield(opPoint, 0, 0)
	}
}

// IsAnyoneAhead reports a goroutine that is known to be parked in an Await on the word, with sched.Ahead.
func IsAnyoneAhead(m *Machine, word Ptr) bool {
	return slices.ContainsFunc(m.visitAll(), func(g *Goroutine) bool { return g.rank != 0 && g.a == word && g.goesAhead() })
}
