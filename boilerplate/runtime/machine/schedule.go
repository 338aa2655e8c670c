package machine

// Move is one step that is possible in a state.
type Move struct {
	// Slot is the goroutine's, or one of the three clock moves.
	Slot int32
	// Choice is a select's case (-1 for default), a chosen value, the number of deadlines that a stall skips, the bubble
	// of a tick, or takeStock.
	Choice int32
	// Partner is the slot of the other side of a rendezvous, or -1, and PartnerCase its case.
	Partner, PartnerCase int32
}

const (
	// Tick advances the clock because nothing else can happen.
	Tick = -1
	// Stall advances it although a goroutine could run.
	Stall = -2
	// Wait advances it because the goroutines that can run only spin. Moves never offers it; an engine may.
	Wait = -3
)

// isAlone reports that nothing can happen between two operations of the running goroutine.
func (m *Machine) isAlone() bool {
	return m.live == 1 && len(m.timers) == 0 && !m.Observed && !m.Unreduced || m.inAtom
}

// isPrivate reports that an operation on p is independent of all that others can do, so that it needs no step.
func (m *Machine) isPrivate(p Ptr) bool { return !m.IsShared(p) && !m.Unreduced || m.isAlone() }

// Moves lists the moves in an order that depends on the state alone. The list is valid until the next call.
func (m *Machine) Moves() []Move {
	moves := m.moves[:0]
	for _, g := range m.goroutines {
		moves = m.appendMoves(moves, g, false)
	}
	if m.Symmetric && len(moves) > 1 {
		moves = m.withoutSymmetric(moves)
	}
	if len(m.bubbles) > 0 {
		moves = m.appendBubbleMoves(moves)
	}
	if len(moves) == 0 {
		m.learnWaiters()
	}
	moves = m.appendClockMoves(moves)
	m.moves = moves
	return moves
}

// MovesOf lists the moves that the goroutine in a slot takes part in.
func (m *Machine) MovesOf(slot int) []Move {
	m.moves = m.appendMoves(m.moves[:0], m.goroutines[slot], true)
	return m.moves
}

// MayMove is a quick test that fails only for a goroutine without moves.
func (m *Machine) MayMove(slot int) bool {
	switch g := m.goroutines[slot]; g.op {
	case opNone, opSleep, opQuiet:
		return false
	case opAwait, opQueue:
		return m.holds(g.a, g.b)
	}
	return true
}

// Slots is one more than the highest slot in use.
func (m *Machine) Slots() int { return len(m.goroutines) }

// SavedSlot is the slot that Save has just given the goroutine in a slot, or -1 if there is none.
func (m *Machine) SavedSlot(slot int32) int32 {
	if slot < 0 || int(slot) >= len(m.goroutines) || m.goroutines[slot].op == opNone {
		return -1
	}
	return int32(m.savedSlots[slot])
}

// ID is the number of the goroutine in a slot. It lasts through Compact and Normalize, but not through Load.
func (m *Machine) ID(slot int) int { return int(m.goroutines[slot].id) }

func (m *Machine) appendMoves(moves []Move, g *Goroutine, eitherSide bool) []Move {
	move := Move{Slot: int32(g.slot), Partner: -1}
	switch g.op {
	case opPoint:
		return append(moves, move)
	case opEnd:
		if moves = append(moves, move); m.mayLeaveBlocked(g) {
			moves = append(moves, Move{Slot: move.Slot, Choice: takeStock, Partner: -1})
		}
	case opAwait, opQueue:
		if m.holds(g.a, g.b) && !m.isBehind(g) {
			return append(moves, move)
		}
	case opChoose:
		for move.Choice = 0; move.Choice < int32(g.b); move.Choice++ {
			moves = append(moves, move)
		}
	case opSelect:
		return m.appendSelectMoves(moves, g, eitherSide)
	}
	return moves
}

func (m *Machine) holds(word Ptr, condition uint64) bool {
	return *(*uint32)(m.At(word))&uint32(condition>>32) == uint32(condition)
}

// isBehind reports that Go would wake another goroutine first. One that is not parked can barge in.
func (m *Machine) isBehind(g *Goroutine) bool {
	if g.op == opQueue && g.b>>32 != 1 { // no Await shares a word with a plain mutex
		for _, other := range m.goroutines {
			if other.rank != 0 && other.a == g.a && other.goesAhead() {
				return true
			}
		}
	}
	if g.op == opQueue && g.rank > 1 {
		for _, other := range m.goroutines {
			if other.op == opQueue && other.a == g.a && other.b == g.b && other.rank != 0 && other.rank < g.rank {
				return true
			}
		}
	}
	return false
}

// Step makes a move. It returns an ending if the move ends the run; the state is then unchanged.
func (m *Machine) Step(move Move) *Ending {
	m.Ran, m.Spun, m.Effort, m.Findings, m.releasing = 0, false, 0, m.Findings[:0], 0
	if move.Slot < 0 {
		m.advance(move)
		m.finishStep()
		return nil
	}
	g := m.visit(m.goroutines[move.Slot])
	m.current = g
	switch g.op {
	case opEnd:
		m.Ran = SetOf(g.slot)
		ending := m.ending(g)
		if move.Choice == takeStock && m.takeStock(g, ending) {
			return nil
		}
		if m.observer != nil {
			m.observer.Ended(g, ending)
		}
		return ending
	case opSelect:
		m.communicate(g, move)
	case opQuiet:
		m.park(g.bubble)
		fallthrough
	default:
		m.act()
		m.chosen, g.a = int(move.Choice), 0
		m.wake(g)
	}
	m.finishStep()
	return nil
}

func (m *Machine) finishStep() {
	if m.drain(); m.expired && len(m.Findings) > 0 {
		m.Assume(lifetimeAssumption)
		m.Findings = m.Findings[:0]
	}
}

// park notes that the blocked goroutines have arrived at their operations: those of a bubble, or else all.
func (m *Machine) park(within bubbleID) {
	m.everyone()
	var highest uint16
	for rank := uint16(1); ; rank++ { // closes the gaps, so that ranks stay bounded
		next := ^uint16(0)
		for _, g := range m.goroutines {
			if g.rank >= rank {
				next = min(next, g.rank)
			}
		}
		if next == ^uint16(0) {
			break
		}
		for _, g := range m.goroutines {
			if g.rank == next {
				g.rank = rank
			}
		}
		highest = rank
	}
	var moves [4]Move
	for _, g := range m.goroutines {
		if g.rank == 0 && (within == outside || g.bubble == within) && (g.op == opSelect || g.op == opQueue || g.goesAhead()) && len(m.appendMoves(moves[:0], g, true)) == 0 {
			g.rank = highest + 1
		}
	}
}
