package machine

import "go2pins/program"

// If only one goroutine ever sends on a channel, and nobody polls it, then a send that can go ahead commutes with all
// that the others can do, and needs no step of its own; likewise for receiving. SPIN asks its user to declare that, with
// xs and xr. Here it is assumed and checked: the first goroutine to use a side claims it, and a second one teaches the
// search that the side is contested for all channels of that class. Up to the first such clash the reduced search has
// all runs, so it does not miss the clash.
type side uint8

const (
	sending side = 1 << iota
	receiving
	bothSides = sending | receiving
)

type exclusiveEnd struct {
	ch   Ptr
	side side
	// owner is nil once the goroutine has ended.
	owner *Goroutine
	// stirred says that the step under way has used the channel, so that the owner may now be able to go on.
	stirred bool
}

// mostMerges bounds a step in which goroutines pass values for ever.
const mostMerges = 20_000

func sideOf(send bool) side {
	if send {
		return sending
	}
	return receiving
}

func (m *Machine) encodeEnds(out []uint64) []uint64 {
	for _, c := range m.ends {
		out = append(out, uint64(c.ch)|encodeOwner(c.owner)|uint64(c.side))
	}
	return out
}

func (m *Machine) loadEnds(in []uint64) {
	m.ends = m.ends[:0]
	for _, word := range in {
		m.ends = append(m.ends, exclusiveEnd{ch: program.PointerTo(uint32(word >> 32)), side: side(word) & bothSides, owner: m.decodeOwner(word)})
	}
}

func (m *Machine) contest(ch Ptr, sides side) {
	if ch != 0 && (m.spawned || m.inAtom) && !m.channel(ch).timer {
		m.Learned[m.ClassOf(ch)].Contested |= sides
	}
}

func (m *Machine) isExclusive(ch Ptr, sides side) bool {
	return ch != 0 && m.Knowledge[m.ClassOf(ch)].Contested&sides == 0 && !m.channel(ch).timer && !m.Unreduced && !m.Unmerged
}

// claim notes that the running goroutine uses a side of a channel.
func (m *Machine) useEnd(ch Ptr, used side) {
	if !m.isExclusive(ch, used) || !m.IsShared(ch) || !m.spawned || m.inAtom {
		return
	}
	if c := m.endOf(ch, used); c == nil {
		m.ends = append(m.ends, exclusiveEnd{ch: ch, side: used, owner: m.current})
	} else if c.owner != m.current {
		m.contest(ch, used)
	}
	m.stir(ch)
}

func (m *Machine) endOf(ch Ptr, used side) *exclusiveEnd {
	for i := range m.ends {
		if c := &m.ends[i]; c.ch == ch && c.side == used {
			return c
		}
	}
	return nil
}

func (m *Machine) stir(ch Ptr) {
	for i := range m.ends {
		if c := &m.ends[i]; c.ch == ch {
			c.stirred = true
		}
	}
}

func (m *Machine) useEnds(g *Goroutine) {
	site := &m.Sites[g.b]
	for i := range site.Cases {
		if ch := m.channelOf(g, i); len(site.Cases) == 1 && !site.Default {
			m.useEnd(ch, sideOf(site.Cases[i].Send))
		} else if m.IsShared(ch) {
			m.contest(ch, bothSides)
		}
	}
}

// mayMerge reports whether g can use some sides of a channel within the step under way. The operation makes g forget
// its recent accesses, so all of those must have been in a state in which g could have stayed behind; the same
// goes for those that the channel guards.
func (m *Machine) mayMerge(g *Goroutine, ch Ptr, sides side, running bool) bool {
	if !m.isExclusive(ch, sides) {
		return false
	}
	for i := range m.recent {
		if a := &m.recent[i]; a.guard == ch || a.owner == g && (a.fresh || !running) {
			return false
		}
	}
	if m.merges, m.Effort = m.merges+1, m.Effort+1; m.merges > mostMerges {
		m.contest(ch, bothSides)
		m.Spun = true
		return false
	}
	return true
}

// single returns the channel of a select that is one blocking operation, or 0.
func (m *Machine) single(g *Goroutine) (ch Ptr, send bool) {
	if site := &m.Sites[g.b]; len(site.Cases) == 1 && !site.Default {
		return m.channelOf(g, 0), site.Cases[0].Send
	}
	return 0, false
}

// waiterOf returns the owner of a claim if that waits on the claimed side, and on nothing else.
func (m *Machine) waiterOf(c *exclusiveEnd) *Goroutine {
	if c == nil || c.owner == nil || m.visit(c.owner).op != opSelect {
		return nil
	}
	if ch, send := m.single(c.owner); ch != c.ch || sideOf(send) != c.side {
		return nil
	}
	return c.owner
}

// wakeUncontested completes the waiting operations that need no step. It looks only at the channels that this step has
// used, so that the step depends on little; any other operation is left to a step of its own.
func (m *Machine) wakeExclusive() {
	for i := range m.ends {
		c := &m.ends[i]
		if !c.stirred {
			continue
		}
		g, send := m.waiterOf(c), c.side == sending
		if g == nil {
			continue
		}
		if m.isReady(c.ch, send) {
			if m.mayMerge(g, c.ch, c.side, false) {
				m.communicate(g, Move{int32(g.slot), 0, -1, 0})
			}
		} else if send && m.channel(c.ch).capacity == 0 {
			other := m.waiterOf(m.endOf(c.ch, receiving))
			if other != nil && g.rank == m.firstParked(c.ch, true) && other.rank == m.firstParked(c.ch, false) &&
				m.mayMerge(g, c.ch, bothSides, false) && m.mayMerge(other, c.ch, bothSides, false) {
				m.communicate(g, Move{int32(g.slot), 0, int32(other.slot), 0})
			}
		}
	}
}
