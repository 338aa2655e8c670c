package stubborn

import (
	"go2pins/fingerprint"
	"go2pins/machine"
	"slices"
)

// visit is a state on the stack, with its stubborn set so far.
type visit struct {
	state []uint64
	print fingerprint.Fingerprint
	// isShared is by object, after the image.
	isShared []bool
	// moves are the machine's up to offered, and then late stalls.
	moves   []machine.Move
	offered int
	isMade  []bool
	// members are by the number of a goroutine, and turns lists those numbers, the most promising first.
	members []member
	turns   []int32
	// seed is the site of the set's first member, and made counts the moves that have been followed.
	seed machine.SiteID
	made int
	// causes and remedies are those of Journal.Waits. contacts are what the set's members touch or wait for.
	causes, remedies []machine.Event
	contacts         []machine.Contact
	future           *future
	step
}

type member struct {
	activity       machine.Activity
	canMove, isOwn bool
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
			v.contacts = append(v.contacts, v.remedies[i].Contact)
		}
	}
}

func (v *visit) includeAll() {
	for id := range v.members {
		v.members[id].isOwn = true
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

// conflicts reports that a step with the effect own cannot be moved before one with the effect later.
func conflicts(own, later machine.Effect) bool {
	switch own {
	case machine.Reads:
		return later != machine.Reads
	case machine.Counts:
		return later == machine.Reads || later == machine.Writes
	}
	return own == machine.Writes
}

var everything = machine.Contact{Space: machine.Everything, To: 1, Effect: machine.Writes}

// widen looks for an access that conflicts with the set and need not wait for it. It adds one of its predecessors.
func (p *Prover) widen(v *visit) bool {
	f := v.future
	own := zeroed(&p.row, f.width)
	for bit, q := range f.predecessors {
		if q.kind == quiescence || q.kind == aGoroutine && v.members[q.index].isOwn {
			own[bit/64] |= 1 << (bit % 64)
		}
	}
	// Contacts that have been found harmless stay so only until the next move adds to the future.
	for c := range v.contacts {
		for i, e := range f.overlapping(&v.contacts[c]) {
			if e.Watch != machine.OnlyForRaces && conflicts(v.contacts[c].Effect, e.Effect) && !intersects(f.row(i), own) {
				v.include(v.cheapestBefore(i))
				return true
			}
		}
	}
	return false
}

// cheapestBefore prefers a goroutine that can move, since one that waits brings in all that could wake it.
func (v *visit) cheapestBefore(i int) int32 {
	f := v.future
	owner := f.entries[i].owner
	if !v.members[owner].canMove {
		for bit, q := range f.predecessors {
			if q.kind == aGoroutine && f.has(i, bit) && v.members[q.index].canMove {
				return int32(q.index)
			}
		}
	}
	return owner
}

func intersects(a, b []uint64) bool {
	for i := range a {
		if a[i]&b[i] != 0 {
			return true
		}
	}
	return false
}

// chooseSeed starts the set. Any goroutine that can move is right, but the choice decides how many states there are.
// One whose operation has never conflicted goes first. Otherwise one group of goroutines is run to its end before the
// next is touched, so that their orders add up and do not multiply.
func (p *Prover) chooseSeed(v *visit) {
	seed := int32(machine.Clock)
	for _, id := range v.turns {
		if !v.members[id].canMove || !p.journal.KeepsAllBusy(int(id-1)) {
			continue
		}
		site := p.journal.PlaceOf(int(id - 1))
		if isLone := p.sites[site] == neverConflicted; isLone || seed == machine.Clock {
			if seed, v.seed = id, site; isLone {
				break
			}
		}
	}
	if seed == machine.Clock {
		v.includeAll()
	} else {
		v.contacts = append(v.contacts, everything)
		v.include(seed)
	}
}

type record uint8

const (
	untried record = iota
	neverConflicted
	hasConflicted
)

// judgeSeed remembers whether a set has stayed as small as it started.
func (p *Prover) judgeSeed(v *visit) {
	able, own := 0, 0
	for _, m := range v.members {
		if m.canMove {
			if able++; m.isOwn {
				own++
			}
		}
	}
	if p.able, p.own = p.able+int64(able), p.own+int64(own); own > 1 {
		p.sites[v.seed] = hasConflicted
	} else if able > 1 {
		p.sites[v.seed] = max(p.sites[v.seed], neverConflicted)
	}
}

// turnsAfter puts each new goroutine just before its parent, and gives all their numbers in the next state.
func (p *Prover) turnsAfter(v *visit, turns []int32) []int32 {
	turns, highest := append(turns, v.turns...), int32(len(v.members))
	for i := range v.events {
		if e := &v.events[i]; e.Kind == machine.Forked {
			turns, highest = slices.Insert(turns, max(slices.Index(turns, e.Goroutine), 0), e.Other), max(highest, e.Other)
		}
	}
	numbers := zeroed(&p.numbers, int(highest)+1)
	for slot, id := range v.goroutines {
		numbers[id] = int32(slot + 1)
	}
	for i, id := range turns {
		turns[i] = numbers[id]
	}
	return slices.DeleteFunc(turns, func(id int32) bool { return id == 0 })
}
