package machine

// Aim names the stretch of memory of a pending operation, for as long as a run lasts, or is 0. It is a hint for
// sampling and no part of the state: operations with different aims may conflict all the same.
type Aim uint64

// aimWidth is wide enough for the words of one lock to have one aim, nearly always.
const aimWidth = 64

// WatchAims must come after WatchRaces, whose serial numbers an aim is made of.
func (m *Machine) WatchAims() {
	m.watchesAims = true
	for _, g := range m.goroutines {
		g.aim = 0
	}
}

func (m *Machine) aimAt(p Ptr) Aim {
	if p == 0 {
		return 0
	}
	return Aim(m.Serial(p))<<32 | Aim(p.Offset()/aimWidth)
}

// yieldBefore is a scheduling point before an operation on p.
func (m *Machine) yieldBefore(p Ptr) {
	if m.yield(opPoint, 0, 0); m.watchesAims {
		m.current.aim = m.aimAt(p)
	}
}

// AimOf is that of a goroutine's move. Every case of a select has its own.
func (m *Machine) AimOf(move Move) Aim {
	switch g := m.goroutines[move.Slot]; {
	case g.op == opPoint:
		return g.aim
	case g.op == opAwait || g.op == opQueue:
		return m.aimAt(g.a)
	case g.op == opSelect && len(m.Sites[g.b].Cases) > 0: // the default depends on all channels; the first stands for them
		return m.aimAt(m.channelOf(g, max(int(move.Choice), 0)))
	}
	return 0
}

// AimsAt reports whether the pending operation of the goroutine in a slot has that aim, in any of its cases.
func (m *Machine) AimsAt(slot int, aim Aim) bool {
	move, cases := Move{Slot: int32(slot)}, 1
	if g := m.goroutines[slot]; g.op == opSelect {
		cases = len(m.Sites[g.b].Cases)
	}
	for ; int(move.Choice) < cases; move.Choice++ {
		if m.AimOf(move) == aim {
			return true
		}
	}
	return false
}

// PlaceAt is UserSiteOf for the goroutine in a slot.
func (m *Machine) PlaceAt(slot int) SiteID { return m.UserSiteOf(m.goroutines[slot]) }

// Moment is a point in the life of one goroutine.
type Moment struct {
	Goroutine int32
	time      uint32
}

// MomentAt is the present moment of the goroutine in a slot.
func (m *Machine) MomentAt(slot int) Moment {
	id := m.goroutines[slot].id
	return Moment{id, m.clocks.of[id][id]}
}

// Follows reports that Go's memory model orders what the goroutine in a slot does next after a moment.
func (m *Machine) Follows(slot int, e Moment) bool {
	now := m.clocks.of[m.goroutines[slot].id]
	return int(e.Goroutine) < len(now) && e.time <= now[e.Goroutine]
}
