package ltsmin

import (
	"go2pins/fingerprint"
	"go2pins/graph"
	"go2pins/machine"
	"go2pins/search"
	"go2pins/wire"
	"slices"
)

// Expander gives another back end the successors of saved states, just as an exploration of this engine finds them.
type Expander struct {
	search.Describer
	s    *search.Search
	m    *machine.Machine
	last Expansion
}

// Expansion is a state's part of the graph.
type Expansion struct {
	// Atoms has a byte for each atom.
	Atoms       string
	HasDeadline bool
	// Stuck is the kind of violation that the state is for having no moves, or "".
	Stuck wire.Kind
	// Successors are in the order of the moves.
	Successors []Successor

	print fingerprint.Fingerprint
	label graph.Label
}

type Successor struct {
	// State is empty if the move ends the run.
	State []uint64
	// Finishes says that the program ends here. After any other ending, nothing is known of what follows.
	Finishes bool
	Movers   machine.Set
	IsClock  bool
	// Shows are the violations that the move is.
	Shows []wire.Kind

	kind graph.EdgeKind
}

// NewExpander initialises the packages again, which gives the same image in every process.
func NewExpander(model *machine.Model, request *wire.Request, terms Terms) *Expander {
	s := search.New(model, request)
	s.Boot()
	for _, state := range terms.Waits {
		s.AllowWait(state)
	}
	return expanderOf(s, terms)
}

func expanderOf(s *search.Search, terms Terms) *Expander {
	terms.Options.Stop = s.Options.Stop
	m := s.Image.New(terms.Options)
	return &Expander{Describer: search.NewDescriber(s, m), s: s, m: m}
}

func (e *Expander) Lessons() search.Lessons {
	lessons := e.Describer.Lessons()
	lessons.Reached = e.m.ReachedSites()
	return lessons
}

func (e *Expander) Initial() []uint64 { return e.s.Image.Initial }

// Interrupt ends a step that takes long. Any goroutine may call it.
func (e *Expander) Interrupt() { e.m.Stop.Store(true) }

// Expand makes every move of a state. The result is valid until the next call.
func (e *Expander) Expand(state []uint64) *Expansion {
	m, found := e.m, &e.last
	m.Load(state)
	found.print, found.label, found.Stuck = fingerprint.Hash(state), e.Enter(), ""
	found.HasDeadline = found.label.HasDeadline
	if len(e.Moves()) == 0 && found.label.Accountable != 0 {
		found.Stuck = search.BlockedKind(found.label.Returned)
	}
	if e.HasAtoms() {
		found.Atoms = e.Evaluate()
	}
	found.Successors = slices.Grow(found.Successors[:0], len(e.Moves()))[:len(e.Moves())]
	for i, move := range e.Moves() {
		m.Load(state)
		ending, next := m.Step(move), &found.Successors[i]
		next.kind, next.Shows = e.KindOf(move, ending), search.KindsOf(m.Findings, ending)
		next.Movers, next.IsClock, next.Finishes = next.kind.Movers, next.kind.IsClock(), next.kind.Finishes
		if next.State = next.State[:0]; ending == nil {
			next.State = m.Save(next.State)
		}
	}
	return found
}

// IsOutdated reports that this process has learned something that matters.
func (e *Expander) IsOutdated() bool { return e.m.Knowledge.Clone().Merge(e.m.Learned) }
