package stubborn

import (
	"go2pins/machine"
	"math/bits"
	"slices"
)

// stepBack turns the future of the state after a visit's edge into what that edge adds to the visit's. If a step of the
// tail should not have been made alone, it adds nothing, and cuts the tail short for another try.
func (p *Prover) stepBack(f *stored, v *visit) {
	s, events, isSound := &p.sweep, v.events, true
	s.load(f, &v.numbering, len(events))
	for i, step := range slices.Backward(v.tail) {
		p.undoAll(events[step.start:])
		if p.isAffected(events[step.start:]) {
			p.habits.noteConflict(step.habit)
			v.longestTail, isSound = i, false
		}
		events = events[:step.start]
	}
	if !isSound {
		v.isRepeated = true
		return
	}
	p.undoAll(events)
	if move := v.moves[v.move]; move.Slot == machine.Stall {
		s.prospects = prospects{}
	} else if v.isIdle(move) {
		s.followQuiescence()
	}
	if v.moves[v.move].Slot == machine.Tick {
		s.noteRun(machine.Clock)
	}
	s.drain(&v.future, v.isPrivate)
	p.steps += (s.work + v.future.work) / 16
	s.work, v.future.work = 0, 0
}

// isAffected reports that the goroutines of a step, which has just been undone, are no stubborn set.
func (p *Prover) isAffected(events []machine.Event) bool {
	s := &p.sweep
	own := append(p.numbers[:0], int32(s.find(predecessor{kind: quiescence})))
	for i := range events {
		if events[i].Kind == machine.Resumed {
			own = append(own, int32(s.find(goroutine(events[i].Goroutine))))
		}
	}
	p.numbers = own
	meets := func(c *machine.Contact) bool {
		for _, found := range s.overlapping(c) {
			i, e := int(found), &s.entries[found]
			if conflicts(c, &e.Contact) && !slices.ContainsFunc(own, func(at int32) bool { return s.has(i, int(at)) }) {
				return true
			}
		}
		return false
	}
	for i := range events {
		if e := &events[i]; e.Kind == machine.Touched && (e.Space == machine.Everything || meets(&e.Contact)) {
			return true
		}
	}
	return meets(&everything)
}

func (p *Prover) undoAll(events []machine.Event) {
	for i := len(events) - 1; i >= 0; i-- {
		p.undo(&events[i])
	}
}

// undo goes back over one event, by the rules of Go's memory model that the vector clocks follow forwards.
func (p *Prover) undo(e *machine.Event) {
	s, g, other := &p.sweep, goroutine(e.Goroutine), goroutine(e.Other)
	switch at := (predecessor{aRelease, e.Object, e.From}); e.Kind {
	case machine.Touched:
		p.checkRaces(e)
		s.addNext(&e.Contact, e.Goroutine)
	case machine.Resumed:
		s.noteRun(e.Goroutine)
	case machine.Forked:
		s.precede(g, other)
		s.bequeath(e.Other, e.Goroutine)
		s.forget(other)
		s.runs &^= 1 << e.Other
	case machine.Met:
		s.precede(g, other)
		s.precede(other, g)
	case machine.Acquired:
		s.precede(at, g)
	case machine.Released:
		s.precede(g, at)
	case machine.Replaced:
		s.precede(g, at)
		s.forget(at)
	case machine.Sent:
		s.take(aRoom, e)
		s.give(aValue, e)
	case machine.Received:
		s.give(aRoom, e)
		s.take(aValue, e)
	}
}

// bequeath gives the entries of a goroutine to the one that starts it.
func (s *sweep) bequeath(child, parent int32) {
	at := s.find(goroutine(child))
	if at < 0 {
		return
	}
	for word, rest := range s.words(at) {
		for ; rest != 0; rest &= rest - 1 {
			if e := &s.entries[64*word+bits.TrailingZeros64(rest)]; e.owner == child {
				e.owner, s.hasRepeats = parent, true
			}
		}
	}
}

// take goes back over the use of a channel's first value or room.
func (s *sweep) take(kind predecessorKind, e *machine.Event) {
	first := predecessor{kind, e.Object, 0}
	for at := *s.head(first); at != 0; at = s.columns[at-1].next {
		if c := &s.columns[at-1]; c.kind == kind && c.object == e.Object {
			c.index++
		}
	}
	s.precede(first, goroutine(e.Goroutine))
}

// give goes back over the making of a channel's last value or room.
func (s *sweep) give(kind predecessorKind, e *machine.Event) {
	made := predecessor{kind, e.Object, e.From}
	s.precede(goroutine(e.Goroutine), made)
	s.forget(made)
}

// followQuiescence keeps only what can race. Nothing else can come before a step that is possible earlier.
func (s *sweep) followQuiescence() {
	words := s.words(s.columnOf(predecessor{kind: quiescence}))
	for i := range s.entries {
		s.entries[i].isDropped = s.entries[i].isDropped || s.entries[i].Watch == machine.Unwatched
		words[i/64] |= 1 << (i % 64)
	}
}

// checkRaces looks for a later access that nothing orders after this one.
func (p *Prover) checkRaces(access *machine.Event) {
	if access.Watch == machine.Unwatched {
		return
	}
	s := &p.sweep
	at := s.find(goroutine(access.Goroutine))
	for _, found := range s.overlapping(&access.Contact) {
		i, e := int(found), &s.entries[found]
		if e.Watch != machine.Unwatched && !s.has(i, at) && (e.Watch == machine.Plainly || access.Watch == machine.Plainly) &&
			(e.Effect == machine.Writes || access.Effect == machine.Writes) {
			from, to := max(e.From, access.From), min(e.To, access.To)
			p.suspectRace(access.Class, p.m.Classes[access.Class].Mask(from, uint64(to-from)))
		}
	}
}
