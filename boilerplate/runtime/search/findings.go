package search

import (
	"go2pins/graph"
	"go2pins/machine"
	"go2pins/wire"
	"maps"
	"slices"
)

var BuiltInKinds = []wire.Kind{wire.KindDeadlock, wire.KindLeak, wire.KindPanic, wire.KindRace, wire.KindTestFailure, wire.KindLivelock}

// Findings has, for some built-in kinds, a counterexample of each cause.
type Findings map[wire.Kind][]*finding

type finding struct {
	*wire.Violation
	symptom Symptom
	// function is that of the goroutine at the root of a leak.
	function int
}

// These bound the replays for one kind, in an entry that is broken in many ways.
const mostCauses, mostSymptoms = 40, 200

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

// Adopt adds what another source has found.
func (s *Search) Adopt(other Findings) {
	for _, kind := range BuiltInKinds {
		for _, f := range other[kind] {
			if s.indexOf(f) < 0 {
				s.keep(f)
			}
		}
	}
}

// IsNew reports that a run with this symptom could show a cause that has not been found.
func (s *Search) IsNew(symptom Symptom) bool {
	return s.Wants(symptom.Kind) && !s.offered[symptom] && !s.isSated(symptom.Kind)
}

// isSated is never true before a finding, lest ignored violations use up the replays.
func (s *Search) isSated(kind wire.Kind) bool {
	return len(s.found[kind]) >= mostCauses || len(s.found[kind]) > 0 && s.offers[kind] >= mostSymptoms
}

// Offer is Confirm for a strategy that tells symptoms apart.
func (s *Search) Offer(symptom Symptom, run *Schedule) {
	s.offered[symptom] = true
	if !s.isSated(symptom.Kind) {
		s.offers[symptom.Kind]++
		s.Confirm(symptom.Kind, run)
	}
}

// Confirm replays a run, and keeps it for each cause of a built-in kind of which it is the best counterexample so far.
func (s *Search) Confirm(kind wire.Kind, run *Schedule) {
	if !s.Wants(kind) {
		return
	}
	defer s.followLead()()
	for _, symptom := range s.symptomsAlong(kind, run) {
		s.offered[symptom] = true
		found := s.replay(symptom, run)
		if !slices.ContainsFunc(found, s.isWorthKeeping) {
			continue
		}
		for _, f := range append(s.replay(symptom, s.shorten(symptom, run)), found...) {
			s.keep(f)
		}
	}
}

func (s *Search) indexOf(f *finding) int {
	return slices.IndexFunc(s.found[f.Kind], func(old *finding) bool { return slices.Equal(old.Cause, f.Cause) })
}

func isBetter(a, b *finding) bool {
	return a.Stall < b.Stall || a.Stall == b.Stall && len(a.Trace) < len(b.Trace)
}

func (s *Search) isWorthKeeping(f *finding) bool {
	i := s.indexOf(f)
	return !s.ignores(f) && (i < 0 || isBetter(f, s.found[f.Kind][i]))
}

func (s *Search) keep(f *finding) {
	if !s.isWorthKeeping(f) {
		return
	} else if i := s.indexOf(f); i >= 0 {
		s.found[f.Kind][i] = f
	} else {
		s.found[f.Kind] = append(s.found[f.Kind], f)
	}
}

// ignores reports that a directive covers a line at fault, and notes which.
func (s *Search) ignores(f *finding) bool {
	lines := slices.Clone(f.Cause)
	for _, w := range f.Waiters {
		for _, g := range f.Goroutines {
			if w.Root && g.ID == w.Goroutine && g.StartedAt != nil && f.Kind == wire.KindLeak {
				lines = append(lines, wire.Frame{File: g.StartedAt.File, Line: g.StartedAt.Line})
			}
		}
	}
	for i, ignore := range s.Ignores {
		if ignore.Kind == f.Kind && slices.ContainsFunc(lines, func(at wire.Frame) bool {
			return at.File == ignore.File && ignore.First <= at.Line && at.Line <= ignore.Last
		}) {
			s.ignored[i] = true
			return true
		}
	}
	return false
}

func (s *Search) HasAccepted(automaton int) bool { return s.accepted[automaton] != nil }

// Accept replays a run that an automaton accepts.
func (s *Search) Accept(automaton int, run *Schedule) {
	defer s.followLead()()
	run.atoms = graph.Atoms(&s.Automata[automaton])
	for _, f := range s.replay(Symptom{Kind: wire.KindFormula}, run) {
		s.accepted[automaton] = f.Violation
	}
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
		incomplete := wire.Incomplete{Reason: wire.ReasonUnsupported, Detail: e.Message, Stubbable: e.Kind == machine.UnsupportedCall, Aside: e.Aside, Location: at}
		if call := s.Model.Sites[e.Site].Callee.Target; !e.Aside && call != e.Message {
			incomplete.Call = call
		}
		s.leaveIncomplete(incomplete)
	case machine.Budget:
		s.leaveIncomplete(wire.Incomplete{Reason: wire.ReasonBudget, Detail: "a run reaches " + e.Message, Location: at})
	case machine.Timing:
		if old, ok := s.fragile[e.Site]; !ok || e.Stall < old {
			s.fragile[e.Site] = e.Stall
		}
	}
}

// Response is what is known so far, without the counts of states.
func (s *Search) Response() *wire.Response {
	s.survey()
	r := &wire.Response{
		Reached:        s.reachedLines(),
		NoSubtests:     s.Options.Tests.MissesSubtests(),
		Ignored:        slices.Sorted(maps.Keys(s.ignored)),
		Accepted:       s.accepted,
		Incomplete:     s.incomplete,
		Limited:        s.IsStopped() || s.limited,
		Assumptions:    slices.Sorted(slices.Values(slices.AppendSeq(s.timingAssumptions(), maps.Keys(s.assumptions)))),
		PanickingAtoms: slices.Sorted(maps.Keys(s.panickingAtoms)),
		Notes:          slices.Sorted(maps.Keys(s.notes)),
	}
	if s.skips.Skipped && !s.skips.Finished && s.incomplete == nil && len(s.found) == 0 {
		r.Skipped = &wire.Skip{Reason: s.skips.Reason}
	}
	for _, kind := range BuiltInKinds {
		for _, f := range s.found[kind] {
			r.Violations = append(r.Violations, *f.Violation)
		}
	}
	return r
}
