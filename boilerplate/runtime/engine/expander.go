package engine

import (
	"cmp"
	"maps"
	"slices"

	"go2pins/machine"
)

// Expander gives another back end the successors of states, just as an exploration of this engine finds them.
type Expander struct {
	w    *worker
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
	return &Expander{w: newExploration(s, terms.Options).workers[0]}
}

func (e *Expander) Initial() []uint64 { return e.w.x.s.Image.Initial }

// Interrupt ends a step that takes long. Any goroutine may call it.
func (e *Expander) Interrupt() { e.w.x.options.Stop.Store(true) }

// Expand makes every move of a state. The result is valid until the next call.
func (e *Expander) Expand(state []uint64) *Expansion {
	w, m, found := e.w, e.w.m, &e.last
	m.Load(state)
	w.moves = w.x.s.MovesIn(m, state, w.moves)
	found.print, found.label, found.Stuck = machine.Hash(state), w.labelOf(), ""
	found.HasDeadline = found.label.hasDeadline
	if len(w.moves) == 0 && found.label.accountable != 0 {
		found.Stuck = blockedKind(found.label.returned)
	}
	if len(m.Atoms) > 0 && m.Observed {
		found.Atoms = w.evaluate()
	}
	found.Successors = slices.Grow(found.Successors[:0], len(w.moves))[:len(w.moves)]
	for i, move := range w.moves {
		m.Load(state)
		ending := m.Step(move)
		number, next := w.kindOf(move, ending), &found.Successors[i]
		next.kind, next.Shows = w.x.kinds.values[number], kindsOf(m.Findings, ending)
		next.Movers, next.IsClock = next.kind.movers, next.kind.isClock()
		next.Finishes = ending != nil && (ending.Kind == machine.Exit || ending.Kind == machine.Panic)
		if next.State = next.State[:0]; ending == nil {
			next.State = m.Save(next.State)
		}
	}
	return found
}

// IsOutdated reports that this process has learned something that matters.
func (e *Expander) IsOutdated() bool { return e.w.m.Knowledge.Clone().Merge(e.w.m.Learned) }

func (e *Expander) Lessons() Lessons {
	problems := slices.SortedFunc(maps.Keys(e.w.problems), func(a, b machine.Ending) int {
		return cmp.Or(cmp.Compare(a.Site, b.Site), cmp.Compare(a.Message, b.Message))
	})
	return Lessons{e.w.m.Learned, e.w.m.Assumptions, problems}
}
