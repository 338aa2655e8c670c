package stubborn

import (
	"go2pins/machine"
	"slices"
)

// visit is a state on the stack, with its stubborn set so far.
type visit struct {
	state  []uint64
	record *record
	// depth counts the steps from the initial state.
	depth int
	// isShared is by object, after the image.
	isShared  []bool
	imageSize int
	// moves are the machine's up to offered, and then late stalls.
	moves   []machine.Move
	offered int
	isMade  []bool
	// members are by the number of a goroutine. isFull says that all are in the set.
	members []member
	isFull  bool
	cast    cast
	// remedies are those of Journal.Remedies. contacts are what the set's members touch or wait for.
	remedies []machine.Event
	contacts []contact
	future   future
	edge
	circuit
}

type member struct {
	activity machine.Activity
	// moves counts those that it takes part in, apart from idle ones.
	moves int32
	isOwn bool
}

// contact is that of a goroutine's move, with a partner that may be the same.
type contact struct {
	machine.Contact
	mover, partner int32
}

// isPrivate reports an object that no other goroutine can touch, or be ordered by, until its own has published it.
func (v *visit) isPrivate(object uint32) bool {
	index := int(object) - v.imageSize
	return index >= 0 && (index >= len(v.isShared) || !v.isShared[index])
}

// isIdle reports a move that is possible only when no goroutine has an ordinary one, or none in its bubble.
func (v *visit) isIdle(move machine.Move) bool {
	return move.Slot == machine.Tick || move.Slot >= 0 && v.members[move.Slot+1].activity == machine.Quiescing
}

func moverOf(move machine.Move) int32 { return max(move.Slot+1, machine.Clock) }

// include adds a goroutine to the set. Only the clock wakes one that sleeps.
func (v *visit) include(id int32) {
	if int(id) >= len(v.members) || v.members[id].isOwn {
		return
	}
	if v.members[id].isOwn = true; v.members[id].activity == machine.Asleep {
		v.include(machine.Clock)
	}
	for i := range v.remedies {
		if v.remedies[i].Goroutine == id {
			v.contacts = append(v.contacts, contact{v.remedies[i].Contact, id, id})
		}
	}
}

func (v *visit) includeAll() {
	v.isFull = true
	for id := range v.members {
		v.members[id].isOwn = true
	}
}

// noteEvents adds to the set what its move has touched, and whom it has woken.
func (v *visit) noteEvents() {
	move := v.moves[v.move]
	mover, partner := moverOf(move), moverOf(move)
	for i := range v.events {
		if e := &v.events[i]; e.Kind == machine.Resumed && int(e.Goroutine) < len(v.members) {
			if v.include(e.Goroutine); e.Goroutine != mover {
				partner = e.Goroutine
			}
		}
	}
	for i := range v.events {
		switch e := &v.events[i]; {
		case e.Kind != machine.Touched || e.Watch == machine.OnlyForRaces:
		case e.Space == machine.Everything:
			v.includeAll()
		default:
			v.contacts = append(v.contacts, contact{e.Contact, mover, partner})
		}
	}
}

// nextMove returns a move that the set needs, or -1 once it is stubborn and all of its moves have been followed.
func (p *Prover) nextMove(v *visit) int {
	for {
		isAnyLeft := false
		for i, move := range v.moves {
			if v.isMade[i] {
				continue
			} else if v.members[moverOf(move)].isOwn || move.Partner >= 0 && v.members[move.Partner+1].isOwn {
				return i
			}
			isAnyLeft = true
		}
		if !isAnyLeft || !p.widen(v) {
			return -1
		}
	}
}

// conflicts reports that a step with the contact own cannot be moved before one with an overlapping later one.
func conflicts(own, later *machine.Contact) bool {
	if own.Watch == machine.OnlyForRaces || later.Watch == machine.OnlyForRaces {
		return false
	}
	switch own.Effect {
	case machine.Reads:
		return later.Effect != machine.Reads
	case machine.Counts:
		return later.Effect == machine.Reads || later.Effect == machine.Writes
	}
	return own.Effect == machine.Writes
}

var everything = machine.Contact{Space: machine.Everything, To: 1, Effect: machine.Writes}

// widen looks for an access that conflicts with the set and need not wait for it. It adds one of its predecessors.
func (p *Prover) widen(v *visit) bool {
	f := &v.future
	own := zeroed(&p.row, f.width)
	for bit, q := range f.predecessors {
		if q.kind == quiescence || q.kind == aGoroutine && v.members[q.index].isOwn {
			own[bit/64] |= 1 << (bit % 64)
		}
	}
	// Contacts that have been found harmless stay so only until the next move adds to the future.
	for c := range slices.Backward(v.contacts) {
		for _, found := range f.overlapping(&v.contacts[c].Contact) {
			i, e := int(found), &f.entries[found]
			if conflicts(&v.contacts[c].Contact, &e.Contact) && !intersects(f.row(i), own) {
				v.include(v.cheapestBefore(i))
				return true
			}
		}
	}
	return false
}

// cheapestBefore prefers a goroutine that can move, since one that waits brings in all that could wake it.
func (v *visit) cheapestBefore(i int) int32 {
	f := &v.future
	owner := f.entries[i].owner
	if v.members[owner].moves == 0 {
		for bit, q := range f.predecessors {
			if q.kind == aGoroutine && f.has(i, bit) && v.members[q.index].moves > 0 {
				return int32(q.index)
			}
		}
	}
	return owner
}
