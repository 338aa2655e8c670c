package machine

// Goroutines that wait for each other's locks are a deadlock, also where their blocking would otherwise not count: beside
// main, or in the background of a test. To see such a cycle the state must say who holds a lock, which it does only for
// those at which some run has left such a goroutine waiting.

import "slices"

type hold struct {
	lock  Ptr
	owner *Goroutine
}

const holdWords = 2

func (m *Machine) encodeHolds(out []uint64) []uint64 {
	for _, h := range m.holders {
		out = append(out, uint64(h.lock), encodeOwner(h.owner))
	}
	return out
}

func (m *Machine) loadHolds(in []uint64) {
	for m.holders = m.holders[:0]; len(in) > 0; in = in[holdWords:] {
		m.holders = append(m.holders, hold{Ptr(in[0]), m.decodeOwner(in[1])})
	}
}

func (m *Machine) noteHolder(operation Operation, lock Ptr) {
	if m.inAtom || !m.knows(m.ClassOf(lock), hasWaiters) {
		return
	}
	if operation == Locked {
		m.Share(lock)
		m.holders = append(m.holders, hold{lock, m.current})
	} else if own := slices.Index(m.holders, hold{lock, m.current}); own >= 0 {
		m.holders = slices.Delete(m.holders, own, own+1)
	} else {
		m.holders = slices.DeleteFunc(m.holders, func(h hold) bool { return h.lock == lock })
	}
}

// waitsForLock tells a lock from a condition, which is an Await with the mask 1.
func (g *Goroutine) waitsForLock() bool { return g.op == opQueue || g.op == opAwait && g.b>>32 != 1 }

// learnWaiters is for a state in which all that could move have.
func (m *Machine) learnWaiters() {
	for _, g := range m.goroutines {
		if g.waitsForLock() && (g.background || !m.isTest) {
			m.learn(m.ClassOf(g.a), hasWaiters)
		}
	}
}

// lockCycle lists the goroutines that wait for a lock which one of them holds. Any goroutine may unlock a mutex, so that
// alone does not prove them blocked for ever.
func (m *Machine) lockCycle() (cycle []*Goroutine) {
	for _, h := range m.holders {
		if g := h.owner; g.waitsForLock() && !slices.Contains(cycle, g) && !m.holds(g.a, g.b) {
			cycle = append(cycle, g)
		}
	}
	for {
		free := slices.IndexFunc(cycle, func(g *Goroutine) bool {
			return !slices.ContainsFunc(m.holders, func(h hold) bool { return h.lock == g.a && slices.Contains(cycle, h.owner) })
		})
		if free < 0 {
			return cycle
		}
		cycle = slices.Delete(cycle, free, free+1)
	}
}

// leavesCycle reports that the program ends while all else is blocked, and some in a cycle. A goroutine that waits for its
// own lock may be waiting for a timer to unlock it.
func (m *Machine) leavesCycle(last *Goroutine) bool {
	if m.live == 1 || !slices.ContainsFunc(m.goroutines, (*Goroutine).waitsForLock) {
		return false
	}
	var moves [4]Move
	if slices.ContainsFunc(m.goroutines, func(g *Goroutine) bool {
		return g != last && (g.op == opEnd || len(m.appendMoves(moves[:0], g, true)) > 0)
	}) {
		return false
	}
	m.learnWaiters()
	cycle := m.lockCycle()
	return len(cycle) > 1 || len(cycle) == 1 && len(m.deadlines(outside)) == 0
}
