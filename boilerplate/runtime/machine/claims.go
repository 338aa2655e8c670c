package machine

import "slices"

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

type claim struct {
	ch   Ptr
	side side
	// owner is nil once the goroutine has ended.
	owner *Goroutine
}

// mostMerges bounds a step in which goroutines pass values for ever.
const mostMerges = 20_000

func sideOf(send bool) side {
	if send {
		return sending
	}
	return receiving
}

func (m *Machine) saveClaims(out []uint64) []uint64 {
	start := len(out)
	for _, c := range m.claims {
		if ch := m.renumbered(c.ch); ch != 0 && c.owner != nil {
			out = append(out, uint64(ch)|uint64(c.owner.saved+1)<<2|uint64(c.side))
		} else if ch != 0 {
			out = append(out, uint64(ch)|uint64(c.side))
		}
	}
	slices.Sort(out[start:])
	return out
}

func (m *Machine) loadClaims(in []uint64, count int) []uint64 {
	m.claims = m.claims[:0]
	for _, word := range in[:count] {
		c := claim{ch: pointerTo(uint32(word >> 32)), side: side(word) & bothSides}
		if owner := uint32(word) >> 2; owner != 0 {
			c.owner = m.goroutines[owner-1]
		}
		m.claims = append(m.claims, c)
	}
	return in[count:]
}

func (m *Machine) contest(ch Ptr, sides side) {
	if ch != 0 && (m.spawned || m.inAtom) && !m.channel(ch).timer {
		m.Learned[m.objects[ch.object()].class].Contested |= sides
	}
}

func (m *Machine) isUncontested(ch Ptr, sides side) bool {
	return ch != 0 && m.Knowledge[m.objects[ch.object()].class].Contested&sides == 0 && !m.channel(ch).timer && !m.Unreduced
}

// claim notes that the running goroutine uses a side of a channel.
func (m *Machine) claim(ch Ptr, used side) {
	if !m.isUncontested(ch, used) || !m.isShared(ch) || !m.spawned || m.inAtom {
		return
	}
	for i := range m.claims {
		if c := &m.claims[i]; c.ch == ch && c.side == used {
			if c.owner != m.current {
				m.contest(ch, used)
			}
			return
		}
	}
	m.claims = append(m.claims, claim{ch, used, m.current})
}

func (m *Machine) claimCases(g *Goroutine) {
	site := &m.Sites[g.b]
	for i := range site.Cases {
		if ch := m.channelOf(g, i); len(site.Cases) == 1 && !site.Default {
			m.claim(ch, sideOf(site.Cases[i].Send))
		} else if m.isShared(ch) {
			m.contest(ch, bothSides)
		}
	}
}

// mayMerge reports whether g can use some sides of a channel within the step under way. The operation makes g forget
// its recent accesses, so all of those must have been in a state in which g could have stayed behind; the same
// goes for those that the channel guards.
func (m *Machine) mayMerge(g *Goroutine, ch Ptr, sides side, running bool) bool {
	if !m.isUncontested(ch, sides) {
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

// wakeUncontested completes the waiting operations that need no step.
func (m *Machine) wakeUncontested() {
	for _, g := range m.goroutines {
		if g.op != opSelect {
			continue
		}
		ch, send := m.single(g)
		if !m.isUncontested(ch, sideOf(send)) {
			continue
		}
		if m.isReady(ch, send) {
			if m.mayMerge(g, ch, sideOf(send), false) {
				m.communicate(g, Move{int32(g.slot), 0, -1, 0})
			}
		} else if send && m.isUncontested(ch, bothSides) {
			var space [2]Move
			moves := m.appendSelectMoves(space[:0], g, false)
			if len(moves) == 1 && m.mayMerge(g, ch, bothSides, false) && m.mayMerge(m.goroutines[moves[0].Partner], ch, bothSides, false) {
				m.communicate(g, moves[0])
			}
		}
	}
}
