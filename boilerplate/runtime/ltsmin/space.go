package ltsmin

import (
	"go2pins/machine"
	"go2pins/wire"
	"slices"
)

// position is a state as LTSmin sees it.
type position struct {
	state []uint64
	control
}

// control is what a position has besides the model's state.
type control struct {
	// goal marks the one position that all violations lead to. It has no state.
	goal bool
	// ended says that the run has finished, and repeats this state for ever.
	ended     bool
	automaton int32
	// counter is the number of obligations that have been met, or of steps.
	counter int32
}

var goal = position{control: control{goal: true}}

// step leads to a position. LTSmin's traces name steps by their index.
type step struct {
	to position
	// move is the index of the model's move, or -1.
	move int
	// kind is that of a built-in violation.
	kind   wire.Kind
	movers machine.Set
}

// space is the state space of a round. The plugin serves it, and the driver follows traces through it.
type space struct {
	*job
	expander *Expander
	product  *product
	steps    []step
}

func newSpace(j *job, expander *Expander) *space {
	s := &space{job: j, expander: expander}
	if j.Question == formula {
		s.product = newProduct(&j.Request.Automata[j.Automaton], j.Request.Fairness)
	}
	return s
}

func (s *space) initial() position { return position{state: s.expander.Initial()} }

// needsCycles reports that reaching the goal is not the only way to a counterexample.
func (s *space) needsCycles() bool {
	return s.product != nil && slices.Contains(s.product.recurring, true)
}

func (s *space) isAccepting(c control) bool {
	return c.goal || s.product != nil && c.counter == s.product.obligations
}

// successors are valid until the next call. The goal has no expansion.
func (s *space) successors(from position) ([]step, *Expansion) {
	if s.steps = s.steps[:0]; from.goal {
		return append(s.steps, step{to: goal, move: -1}), nil
	}
	found := s.expander.Expand(from.state)
	if s.product != nil {
		s.steps = s.product.appendSteps(s.steps, from, found)
		return s.steps, found
	}
	if slices.Contains(s.Sought, found.Stuck) {
		s.steps = append(s.steps, step{to: goal, move: -1, kind: found.Stuck})
	}
	for move, next := range found.Successors {
		if i := slices.IndexFunc(next.Shows, func(kind wire.Kind) bool { return slices.Contains(s.Sought, kind) }); i >= 0 {
			s.steps = append(s.steps, step{to: goal, move: move, kind: next.Shows[i]})
		}
		to := position{state: next.State}
		if s.Question == depth {
			if to.counter = from.counter + 1; to.counter > s.Depth {
				to = goal
			}
		}
		if len(next.State) > 0 {
			s.steps = append(s.steps, step{to: to, move: move})
		}
	}
	return s.steps, found
}
