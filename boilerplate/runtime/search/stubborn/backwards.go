package stubborn

import "go2pins/machine"

// step is a move that has been made, and how the state after it numbers things.
type step struct {
	move   int
	events []machine.Event
	// goroutines and objects have the old number for each new one, apart from the clock and the image.
	goroutines []int32
	objects    []uint32
}

// stepBack turns the future of the state after a visit's step into what that step adds to the visit's.
func (p *Prover) stepBack(f *future, v *visit) {
	base := uint32(p.m.ImageSize())
	renumber := func(object *uint32) {
		if *object >= base {
			*object = v.objects[*object-base]
		}
	}
	for i := range f.entries {
		e := &f.entries[i]
		if e.isDropped {
			continue
		}
		if renumber(&e.Object); e.owner != machine.Clock {
			e.owner = v.goroutines[e.owner-1]
		}
	}
	for i := range f.predecessors {
		if q := &f.predecessors[i]; q.kind == aGoroutine && q.index != machine.Clock {
			q.index = uint32(v.goroutines[q.index-1])
		} else {
			renumber(&q.object)
		}
	}
	f.index()
	for i := len(v.events) - 1; i >= 0; i-- {
		p.undo(f, &v.events[i])
	}
	// Until its goroutine publishes it, no other can touch an object or be ordered by it.
	isPrivate := func(object uint32) bool {
		return object >= base && (int(object-base) >= len(v.isShared) || !v.isShared[object-base])
	}
	for i := range f.entries {
		f.entries[i].isDropped = f.entries[i].isDropped || isPrivate(f.entries[i].Object)
	}
	for bit, q := range f.predecessors {
		if isPrivate(q.object) {
			f.forget(bit)
		}
	}
	if v.isIdle(v.moves[v.move]) {
		f.followQuiescence()
	}
}

// undo goes back over one event, by the rules of Go's memory model that the vector clocks follow forwards.
func (p *Prover) undo(f *future, e *machine.Event) {
	g, other := goroutine(e.Goroutine), goroutine(e.Other)
	switch at := (predecessor{aRelease, e.Object, e.From}); e.Kind {
	case machine.Touched:
		if p.matters(e) {
			p.checkRaces(f, e)
			f.addNext(e.Contact, e.Goroutine, &p.row)
		}
	case machine.Forked:
		f.precede(g, other)
		f.forget(f.find(other))
		for i := range f.entries {
			if f.entries[i].owner == e.Other {
				f.entries[i].owner = e.Goroutine
			}
		}
	case machine.Met:
		f.precede(g, other)
		f.precede(other, g)
	case machine.Acquired:
		f.precede(at, g)
	case machine.Released:
		f.precede(g, at)
	case machine.Replaced:
		f.precede(g, at)
		f.forget(f.find(at))
	case machine.Sent:
		f.take(aRoom, e)
		f.give(aValue, e)
	case machine.Received:
		f.give(aRoom, e)
		f.take(aValue, e)
	}
}

// take goes back over the use of a channel's first value or room.
func (f *future) take(kind predecessorKind, e *machine.Event) {
	for i := range f.predecessors {
		if q := &f.predecessors[i]; q.kind == kind && q.object == e.Object {
			q.index++
		}
	}
	f.precede(predecessor{kind, e.Object, 0}, goroutine(e.Goroutine))
}

// give goes back over the making of a channel's last value or room.
func (f *future) give(kind predecessorKind, e *machine.Event) {
	made := predecessor{kind, e.Object, e.From}
	f.precede(goroutine(e.Goroutine), made)
	f.forget(f.find(made))
}

// followQuiescence keeps only what can race. Nothing else can come before a step that is possible earlier.
func (f *future) followQuiescence() {
	bit := f.bitOf(predecessor{kind: quiescence})
	for i := range f.entries {
		f.entries[i].isDropped = f.entries[i].isDropped || f.entries[i].Watch == machine.Unwatched
		f.row(i)[bit/64] |= 1 << (bit % 64)
	}
}

// matters leaves out the accesses that nothing is known to conflict with. If something turns out to, the proof starts again.
func (p *Prover) matters(e *machine.Event) bool {
	if e.Space != machine.Bytewise {
		return true
	}
	parts, known := p.partsOf(e), &p.m.Knowledge[e.Class]
	if e.Watch == machine.OnlyForRaces {
		return parts&known.Plain&known.Atomic != 0
	}
	return parts&(p.changed[e.Class]|known.Written|known.Plain&known.Atomic) != 0 || e.Effect != machine.Reads
}

func (p *Prover) partsOf(e *machine.Event) uint64 {
	return p.m.Classes[e.Class].Mask(e.From, uint64(e.To-e.From))
}

// checkRaces looks for a later access that nothing orders after this one.
func (p *Prover) checkRaces(f *future, access *machine.Event) {
	if access.Watch == machine.Unwatched {
		return
	}
	bit := f.find(goroutine(access.Goroutine))
	for i, e := range f.overlapping(&access.Contact) {
		if e.Watch != machine.Unwatched && !f.has(i, bit) && (e.Watch == machine.Plainly || access.Watch == machine.Plainly) &&
			(e.Effect == machine.Writes || access.Effect == machine.Writes) {
			both := *access
			both.From, both.To = max(e.From, access.From), min(e.To, access.To)
			p.suspectRace(access.Class, p.partsOf(&both))
		}
	}
}
