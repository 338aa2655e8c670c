package stubborn

import (
	"go2pins/machine"
	"go2pins/search"
	"math/bits"
	"slices"
)

// edge leads from a visit to the next. After the visit's own move it has a tail of steps whose goroutines are expected
// to be a stubborn set by themselves. Their states are not saved, so they cost little however large the state is.
// stepBack checks each of them.
type edge struct {
	// move is an index into the visit's moves, and path has all that were made, as a search.Schedule has them.
	move   int
	path   []machine.Move
	events []machine.Event
	tail   []loneStep
	// isRepeated says that the move is to be followed again, with a tail of at most longestTail steps.
	isRepeated  bool
	longestTail int
	// hasLeadRun is about the goroutine in slot 0.
	hasLeadRun bool
	numbering
}

type loneStep struct {
	// start is its first event.
	start int
	habit habitID
}

// numbering has the old number for each that the next state gives, apart from the clock and the image. Without lists,
// nothing changes.
type numbering struct {
	goroutines []int32
	objects    []uint32
	image      uint32
}

func (n *numbering) ofObject(object uint32) uint32 {
	if object < n.image || n.goroutines == nil {
		return object
	}
	return n.objects[object-n.image]
}

func (n *numbering) ofGoroutine(id int32) int32 {
	if id == machine.Clock || n.goroutines == nil {
		return id
	}
	return n.goroutines[id-1]
}

// mostTailEvents bounds what is held for one edge.
const mostTailEvents = 1 << 13

// walk makes the steps of a visit's edge, and saves the state after them in next.
func (p *Prover) walk(v, next *visit) {
	if p.loaded != v {
		p.journal.Load(v.state)
	}
	p.loaded, v.path, v.events, v.tail, v.hasLeadRun = nil, v.path[:0], v.events[:0], v.tail[:0], false
	next.cast.copyOf(&v.cast)
	move := v.moves[v.move]
	isChoice := p.journal.IsChoice(move)
	// A choice that touches nothing can wait until the operation after it. So the two are one move, and no state differs
	// by what goroutines that stand still have chosen. A rendezvous is left out, since the other side may have yet to choose.
	if p.step(v, &next.cast, move); isChoice && len(v.events) == 1 && p.journal.SlotOf(moverOf(move)) >= 0 {
		if then, count := p.journal.FirstMoveOf(int(move.Slot)); count == 1 && then.Partner < 0 {
			p.step(v, &next.cast, then)
		}
	}
	if !v.isRepeated {
		v.noteEvents()
	}
	// Tails end at about every so many steps. That goes by the step and not by the length, so that they can meet.
	period := uint64(64) << bits.Len(uint(len(v.state)/512))
	for !p.isRetired && !p.m.Spun && len(v.tail) < min(v.longestTail, 4*int(period)) && len(v.events) < mostTailEvents && !p.journal.IsAlone() {
		id, move := p.loneMove(&next.cast)
		if id == machine.Clock || next.cast.roles[id].key>>32&(period-1) == 0 && len(v.tail) > 8 {
			break
		}
		p.describer.NoteStallBound()
		v.tail = append(v.tail, loneStep{len(v.events), next.cast.roles[id].habit})
		p.step(v, &next.cast, move)
	}
	if p.isRetired {
		return
	}
	next.state, v.goroutines, v.objects = p.journal.Save(next.state, next.cast.turns, v.goroutines[:0], v.objects[:0])
	if v.image = uint32(p.m.ImageSize()); p.journal.HasLostTimer() {
		v.loseTimer()
	}
	p.steps, p.lone = p.steps+8+int64(len(v.state)/8), p.lone+int64(len(v.tail))
}

func (p *Prover) step(v *visit, c *cast, move machine.Move) {
	start, mover := len(v.events), p.journal.MoverOf(move)
	var ending *machine.Ending
	v.path = append(v.path, p.identify(c, move))
	v.events, ending = p.journal.Step(move, v.events)
	v.hasLeadRun, p.transitions = v.hasLeadRun || p.m.Ran&1 != 0, p.transitions+1
	if p.steps += 4 + int64((len(v.events)-start)/2+len(c.turns)/16) + 4*p.m.Effort; p.m.Spun {
		p.steps += 4 * search.SpinCost
	}
	if p.describe(move, ending); ending != nil {
		p.retire(unfollowable)
	}
	p.recast(c, mover, v.events[start:])
}

// loseTimer lays the loss of a timer to the visit's move. A step that selects on the timer has said so itself.
func (v *visit) loseTimer() {
	mover := moverOf(v.moves[v.move])
	loss := machine.ChangeOfDeadlines(mover)
	v.events, v.contacts = slices.Insert(v.events, 0, loss), append(v.contacts, contact{loss.Contact, mover, mover})
	for i := range v.tail {
		v.tail[i].start++
	}
}
