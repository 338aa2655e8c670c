package search

import (
	"fmt"
	"go2pins/graph"
	"go2pins/machine"
	"go2pins/wire"
	"maps"
	"slices"
)

var BuiltInKinds = []wire.Kind{wire.KindDeadlock, wire.KindLeak, wire.KindPanic, wire.KindRace, wire.KindTestFailure, wire.KindLivelock}

// Findings has a counterexample for some built-in kinds.
type Findings map[wire.Kind]*wire.Violation

func (s *Search) Wants(kind wire.Kind) bool { return slices.Contains(s.Checks, kind) }

// IsDecided reports whether every property has been violated.
func (s *Search) IsDecided() bool {
	for i, a := range s.Automata {
		if s.accepted[i] == nil && !a.Optional {
			return false
		}
	}
	return len(s.found) > 0 || len(s.Checks) == 0 && len(s.Automata) > 0
}

// Seeks reports that a kind is wanted, and has not been found.
func (s *Search) Seeks(kind wire.Kind) bool { return s.Wants(kind) && s.found[kind] == nil }

// SwapFindings lets a back end keep what two sources have found apart.
func (s *Search) SwapFindings(other Findings) (own Findings) {
	own, s.found = s.found, other
	return own
}

func KindsOf(findings []machine.Finding, ending *machine.Ending) (kinds []wire.Kind) {
	for _, f := range findings {
		if f.Race != nil {
			kinds = append(kinds, wire.KindRace)
		} else {
			kinds = append(kinds, wire.KindTestFailure)
		}
	}
	if ending != nil && ending.Kind == machine.Panic {
		kinds = append(kinds, wire.KindPanic)
	}
	return kinds
}

func BlockedKind(returned bool) wire.Kind {
	if returned {
		return wire.KindLeak
	}
	return wire.KindDeadlock
}

// Confirm replays a run, and keeps it as the counterexample of a built-in kind if it is the shortest so far.
func (s *Search) Confirm(kind wire.Kind, run *Schedule) {
	if !s.Wants(kind) {
		return
	}
	v := s.replay(kind, s.shorten(kind, run))
	if old := s.found[kind]; v != nil && (old == nil || len(v.Trace) < len(old.Trace)) {
		s.found[kind] = v
	}
}

func (s *Search) HasAccepted(automaton int) bool { return s.accepted[automaton] != nil }

// Accept replays a run that an automaton accepts.
func (s *Search) Accept(automaton int, run *Schedule) {
	run.atoms = graph.Atoms(&s.Automata[automaton])
	s.accepted[automaton] = s.replay(wire.KindFormula, run)
}

// GiveUp says in a clause which budget keeps the search from being exhaustive.
func (s *Search) GiveUp(why string) {
	s.leaveIncomplete(wire.Incomplete{Reason: wire.ReasonBudget, Detail: why})
}

// leaveIncomplete keeps the first reason, except that what is not modelled outweighs a budget: more time would not help.
func (s *Search) leaveIncomplete(why wire.Incomplete) {
	s.limited = s.limited || why.Reason == wire.ReasonBudget && !s.IsDecided()
	if s.incomplete == nil || why.Reason == wire.ReasonUnsupported && s.incomplete.Reason == wire.ReasonBudget {
		s.incomplete = &why
	}
}

// NoteEnding deals with the end of a run that is no violation.
func (s *Search) NoteEnding(e *machine.Ending) {
	at := (*wire.Location)(s.Model.Locate(e.Site))
	switch e.Kind {
	case machine.Unsupported, machine.UnsupportedCall:
		s.leaveIncomplete(wire.Incomplete{Reason: wire.ReasonUnsupported, Detail: e.Message, Stubbable: e.Kind == machine.UnsupportedCall, Location: at})
	case machine.Budget:
		s.leaveIncomplete(wire.Incomplete{Reason: wire.ReasonBudget, Detail: "a run reaches " + e.Message, Location: at})
	case machine.Timing:
		place := ""
		if at != nil {
			place = fmt.Sprintf("%s:%d: ", at.File, at.Line)
		}
		s.notes[place+"the test relies on timing: it fails here if the machine stalls"] = true
	}
}

// Response is what is known so far, without the counts of states.
func (s *Search) Response() *wire.Response {
	r := &wire.Response{
		Accepted:       s.accepted,
		Incomplete:     s.incomplete,
		Limited:        s.IsStopped() || s.limited,
		Assumptions:    slices.Sorted(maps.Keys(s.assumptions)),
		PanickingAtoms: slices.Sorted(maps.Keys(s.panickingAtoms)),
		Notes:          slices.Sorted(maps.Keys(s.notes)),
	}
	for _, kind := range BuiltInKinds {
		if v := s.found[kind]; v != nil {
			r.Violations = append(r.Violations, *v)
		}
	}
	return r
}
