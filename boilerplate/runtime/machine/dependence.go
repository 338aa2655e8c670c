package machine

import "slices"

// What the operations that wait depend on, in the terms of a Journal.

// isPolling reports a select that can tell whether a case is ready.
func (m *Machine) isPolling(g *Goroutine) bool {
	return len(m.Sites[g.b].Cases) != 1 || m.Sites[g.b].Default
}

// pass enters the end of a wait. Only that depends on the word; to arrive at the wait does not.
func (j *Journal) pass(word Ptr, how Mode) {
	if effect := Reads; j.m.IsShared(word) {
		if j.flush(); how == Taking {
			effect = Writes
		}
		j.touchBytes(j.m.current, word, 4, effect, Unwatched)
	}
}

// noteCase enters the case that g takes, or -1, with all that it may have waited for. The buffer's changes are entered
// where they are made.
func (j *Journal) noteCase(g *Goroutine, index int) {
	m := j.m
	j.flush()
	if m.isPolling(g) || g.rank != 0 || m.Sites[g.b].Cases[index].Send && m.channel(m.channelOf(g, index)).closed {
		j.events = j.appendCases(j.events, g)
		// The timer that has lost may be garbage afterwards, and then no stall is left to show the conflict.
		for i := range m.Sites[g.b].Cases {
			if ch := m.channelOf(g, i); ch != 0 && m.channel(ch).timer {
				j.add(ChangeOfDeadlines(g.id))
			}
		}
	}
	if index < 0 {
		return
	}
	switch ch := m.channelOf(g, index); {
	case m.channel(ch).capacity == 0 && !m.channel(ch).closed:
		j.add(touch(g.id, ch.Object(), channelParts, 0, wholeChannel, Writes))
	case m.Sites[g.b].Cases[index].Send:
		j.add(touch(g.id, ch.Object(), channelParts, closedness, closedness+1, Reads))
	default: // a lone receive cannot tell when its channel was closed, only that others have emptied it
		j.add(touch(g.id, ch.Object(), channelParts, head, head+1, Reads))
	}
}

// appendCases makes a select depend on all of its channels. To offer a value without a buffer changes what others see.
func (j *Journal) appendCases(events []Event, g *Goroutine) []Event {
	m := j.m
	for i, c := range m.Sites[g.b].Cases {
		if ch, effect := m.channelOf(g, i), Reads; ch != 0 {
			if c.Send && m.channel(ch).capacity == 0 {
				effect = Writes
			}
			events = append(events, touch(g.id, ch.Object(), channelParts, 0, wholeChannel, effect))
		}
	}
	return events
}

// Causes appends what the goroutines and the clock wait for in the present state. A step that has taken a move away
// from one of them conflicts with these. So it does with the operation itself, if that comes about after all.
func (j *Journal) Causes(events []Event) []Event {
	if j.m.CanStall() {
		events = append(events, touch(Clock, 0, clockParts, 0, wholeClock, Reads))
	}
	for _, g := range j.m.goroutines {
		events = j.appendWaits(events, g, false)
	}
	return events
}

// Remedies appends what conflicts with a step that would give a goroutine, or the clock, a move that it does not have.
func (j *Journal) Remedies(events []Event) []Event {
	if j.m.CanStall() { // to come to a reading only reads the clock, and yet it allows a jump
		events = append(events, touch(Clock, 0, clockParts, 0, wholeClock, Writes))
	}
	for _, g := range j.m.goroutines {
		events = j.appendWaits(events, g, true)
	}
	return events
}

func (j *Journal) appendWaits(events []Event, g *Goroutine, isRemedy bool) []Event {
	m := j.m
	switch g.op {
	case opAwait, opQueue:
		if !m.holds(g.a, g.b) || m.isBehind(g) {
			return append(events, touch(g.id, g.a.Object(), Bytewise, g.a.Offset(), g.a.Offset()+4, Reads))
		}
	case opSelect:
		ch, send := m.single(g)
		part := func(part uint32) Event { return touch(g.id, ch.Object(), channelParts, part, part+1, Reads) }
		own, other := uint32(head), uint32(tail)
		if send {
			own, other = other, own
		}
		switch {
		case m.isReady(ch, send):
		case ch == 0 || m.channel(ch).capacity == 0:
			return j.appendCases(events, g)
		case isRemedy:
			return append(events, part(other), part(closedness))
		default:
			return append(events, part(own))
		}
	}
	return events
}

// FirstMoveOf also counts the moves that the goroutine in a slot takes part in, apart from an end of the run.
func (j *Journal) FirstMoveOf(slot int) (move Move, count int) {
	if !j.m.MayMove(slot) || j.m.goroutines[slot].op == opEnd {
		return move, 0
	}
	moves := j.m.MovesOf(slot)
	if len(moves) > 0 {
		move = moves[0]
	}
	return move, len(moves)
}

// IsChoice reports a move that picks one of some values.
func (j *Journal) IsChoice(move Move) bool {
	return move.Slot >= 0 && j.m.goroutines[move.Slot].op == opChoose
}

// IsAlone reports that there is at most one goroutine.
func (j *Journal) IsAlone() bool { return j.m.live <= 1 }

// ActivityOf is that of the goroutine in a slot, and IsEnding says that its move would end the run.
func (j *Journal) ActivityOf(slot int) (activity Activity, isEnding bool) {
	switch j.m.goroutines[slot].op {
	case opSleep:
		return Asleep, false
	case opQuiet:
		return Quiescing, false
	case opEnd:
		return Runnable, true
	}
	return Runnable, false
}

// LateStalls appends the stalls that Moves leaves out because no goroutine is left to be stalled. With them, no step
// takes a stall away that it does not conflict with.
func (j *Journal) LateStalls(moves []Move) []Move {
	if !j.m.CanStall() || slices.ContainsFunc(moves, func(move Move) bool { return move.Slot == Stall && !move.IsJump() }) {
		return moves
	}
	return appendStalls(moves, len(j.m.deadlines(outside)))
}

// KeepsAllBusy reports that no tick and no wait for idleness can come while the goroutine in a slot has a move.
func (j *Journal) KeepsAllBusy(slot int) bool {
	m := j.m
	return len(m.bubbles) == 0 || len(m.bubbles) == 1 && m.goroutines[slot].bubble == m.bubbles[0].id
}

// End makes a move that ends the run, and leaves the state as it is.
func (j *Journal) End(slot int32) *Ending { return j.m.Step(Move{Slot: slot, Partner: -1}) }

// MayLeaveBlocked reports that the run could end with goroutines that are blocked for ever. Those stay so whatever the
// others do, so it is enough to ask where none of them can move.
func (j *Journal) MayLeaveBlocked() bool {
	m := j.m
	for _, g := range m.goroutines {
		if g.op == opEnd && m.mayLeaveBlocked(g) && (EndingKind(g.b>>32) == Exit || m.mayRunAgain() == nil || len(m.lost()) > 0) {
			return true
		}
	}
	return false
}
