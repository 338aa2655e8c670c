package ltsmin

import (
	"go2pins/graph"
	"go2pins/machine"
	"go2pins/wire"
	"slices"
)

// product runs an automaton beside the model. LTSmin knows one set of accepting states and no fairness, so a counter
// goes through all that a cycle must do again and again (Choueka's construction): take an edge of each of the
// automaton's sets, treat each goroutine fairly, and let a pending deadline pass. A position accepts if it is through.
type product struct {
	leaving          [][]wire.Edge
	sinks, recurring []bool
	sets             int32
	obligations      int32
	fair             bool
}

// goroutineSlots is the size of a machine.Set.
const goroutineSlots = 64

func newProduct(a *wire.Automaton, fair bool) *product {
	p := &product{leaving: make([][]wire.Edge, a.States), sinks: graph.Sinks(a), recurring: graph.Recurring(a), sets: int32(a.Sets), fair: fair}
	for _, e := range a.Edges {
		p.leaving[e.From] = append(p.leaving[e.From], e)
	}
	p.obligations = p.sets + goroutineSlots + 1
	return p
}

func (p *product) appendSteps(steps []step, from position, found *Expansion) []step {
	var enabled machine.Set
	for i := range found.Successors {
		enabled |= found.Successors[i].Movers
	}
	has := func(value byte) func(int) bool { return func(atom int) bool { return found.Atoms[atom] == value } }
	for _, e := range p.leaving[from.automaton] {
		if slices.ContainsFunc(e.Positive, has(0)) || slices.ContainsFunc(e.Negative, has(1)) {
			continue
		}
		if p.sinks[e.To] {
			return append(steps[:0], step{to: goal, move: -1})
		}
		to := func(state []uint64, ended bool, treated machine.Set, timely bool) position {
			return position{state, control{ended: ended, automaton: int32(e.To), counter: p.advance(from.counter, &e, treated, timely)}}
		}
		if from.ended || len(found.Successors) == 0 {
			steps = append(steps, step{to: to(from.state, true, ^machine.Set(0), true), move: -1})
			continue
		}
		for move, next := range found.Successors {
			if next.Finishes {
				next.State = from.state
			}
			if len(next.State) > 0 {
				treated, timely := next.Movers|^enabled, next.IsClock || !found.HasDeadline
				steps = append(steps, step{to: to(next.State, next.Finishes, treated, timely), move: move, movers: next.Movers})
			}
		}
	}
	return steps
}

// advance takes the counter past all that one step does. A goroutine is treated fairly if it moves or cannot, and a
// step is timely if the clock advances or has no deadline.
func (p *product) advance(counter int32, e *wire.Edge, treated machine.Set, timely bool) int32 {
	if !p.recurring[e.To] {
		return 0
	}
	for counter %= p.obligations; counter < p.obligations; counter++ {
		switch slot := counter - p.sets; {
		case slot < 0 && !slices.Contains(e.Marks, int(counter)):
			return counter
		case !p.fair:
			continue
		case slot >= 0 && slot < goroutineSlots && treated>>slot&1 == 0, slot == goroutineSlots && !timely:
			return counter
		}
	}
	return counter
}
