package engine

import (
	"slices"

	"go2pins/machine"
)

// Expander gives another back end the successors of saved states, just as an exploration of this engine finds them.
type Expander struct {
	describer
	last Expansion
}

// Expansion is a state's part of the graph.
type Expansion struct {
	// Atoms has a byte for each atom.
	Atoms       string
	HasDeadline bool
	// Stuck is the kind of violation that the state is for having no moves, or "".
	Stuck Kind
	// Successors are in the order of the moves.
	Successors []Successor

	print machine.Fingerprint
	label label
}

type Successor struct {
	// State is empty if the move ends the run.
	State []uint64
	// Finishes says that the program ends here. After any other ending, nothing is known of what follows.
	Finishes bool
	Movers   machine.Set
	IsClock  bool
	// Shows are the violations that the move is.
	Shows []Kind

	kind edgeKind
}

// NewExpander initialises the packages again, which gives the same image in every process.
func NewExpander(program *machine.Program, request *Request, terms Terms) *Expander {
	s := NewSearch(program, request)
	s.Image = machine.Boot(program, s.Entry, s.Options)
	for _, state := range terms.Waits {
		s.waits[state] = true
	}
	return s.Expander(terms)
}

func (s *Search) Expander(terms Terms) *Expander {
	terms.Options.Stop = s.Options.Stop
	return &Expander{describer: newDescriber(s, s.Image.New(terms.Options))}
}

func (e *Expander) Initial() []uint64 { return e.s.Image.Initial }

// Interrupt ends a step that takes long. Any goroutine may call it.
func (e *Expander) Interrupt() { e.m.Stop.Store(true) }

// Expand makes every move of a state. The result is valid until the next call.
func (e *Expander) Expand(state []uint64) *Expansion {
	m, found := e.m, &e.last
	m.Load(state)
	found.print, found.label, found.Stuck = machine.Hash(state), e.enter(), ""
	found.HasDeadline = found.label.hasDeadline
	if len(e.moves) == 0 && found.label.accountable != 0 {
		found.Stuck = blockedKind(found.label.returned)
	}
	if e.hasAtoms() {
		found.Atoms = e.evaluate()
	}
	found.Successors = slices.Grow(found.Successors[:0], len(e.moves))[:len(e.moves)]
	for i, move := range e.moves {
		m.Load(state)
		ending, next := m.Step(move), &found.Successors[i]
		next.kind, next.Shows = e.kindOf(move, ending), kindsOf(m.Findings, ending)
		next.Movers, next.IsClock, next.Finishes = next.kind.movers, next.kind.isClock(), next.kind.finishes()
		if next.State = next.State[:0]; ending == nil {
			next.State = m.Save(next.State)
		}
	}
	return found
}

// IsOutdated reports that this process has learned something that matters.
func (e *Expander) IsOutdated() bool { return e.m.Knowledge.Clone().Merge(e.m.Learned) }

func (e *Expander) Lessons() Lessons {
	return Lessons{e.m.Learned, e.m.Assumptions, sortedEndings(e.problems)}
}
