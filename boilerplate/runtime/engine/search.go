package engine

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sync/atomic"
	"time"

	"go2pins/machine"
)

// Search checks one entry. Every decision is taken by counting steps, never by the clock, so that the same input gives
// the same counterexamples on any number of threads; only running out of time or memory cuts it short.
type Search struct {
	*Request
	OnProgress func(Progress)

	Program *machine.Program
	Image   *machine.Image
	// Options are those of the next exploration.
	Options machine.Options
	stopped atomic.Pointer[string]

	found    map[Kind]*Violation
	accepted []*Violation
	// usedAtoms leaves out those of the package's other entries.
	usedAtoms  []int
	incomplete *Incomplete
	limited    bool
	// waits holds the states in which the clock may advance because all that can run only spin.
	waits       map[machine.Fingerprint]bool
	assumptions map[string]bool
	notes       map[string]bool

	sampler     *sampler
	bounded     *bounded
	graph       *exploration
	transitions int64
	// hunting is the number of steps that the first shared transitions have earned the hunt for bugs.
	hunting, shared int64
	// enough is the number of transitions after which the search ends, once nothing but further kinds can be found.
	enough       int64
	lastProgress time.Time
}

const (
	// firstSamples is the number of steps that are sampled before the exploration starts.
	firstSamples = 3_000
	// afterthought is the number of transitions spent on further kinds and shorter counterexamples.
	afterthought = 60_000
)

func NewSearch(program *machine.Program, request *Request) *Search {
	s := &Search{
		Request:      request,
		Program:      program,
		found:        map[Kind]*Violation{},
		accepted:     make([]*Violation, len(request.Automata)),
		waits:        map[machine.Fingerprint]bool{},
		assumptions:  map[string]bool{},
		notes:        map[string]bool{},
		lastProgress: time.Now(),
	}
	for _, a := range request.Automata {
		s.usedAtoms = append(s.usedAtoms, a.atoms()...)
	}
	slices.Sort(s.usedAtoms)
	s.usedAtoms = slices.Compact(s.usedAtoms)
	observed := len(request.Automata) > 0
	s.Options = machine.Options{
		Stalls:    min(request.Stalls, 255),
		Symmetric: request.Reductions && !observed,
		Unreduced: !request.Reductions,
		Observed:  observed,
		Conflicts: true,
		Bytes:     request.Bytes / 4,
		Stop:      new(atomic.Bool),
		Args:      request.Args,
	}
	return s
}

// Interrupt ends the search soon.
func (s *Search) Interrupt(why string) {
	s.stopped.CompareAndSwap(nil, &why)
	s.Options.Stop.Store(true)
}

func (s *Search) isStopped() bool { return s.stopped.Load() != nil }

// Prepare initialises the packages and takes the first samples, which also teach most of what there is to know about
// the sharing of memory.
func (s *Search) Prepare() {
	time.AfterFunc(time.Duration(s.Seconds*float64(time.Second)), func() { s.Interrupt("the time was up") })
	s.Image = machine.Boot(s.Program, s.Entry, s.Options)
	s.Options.Knowledge = s.Image.New(s.Options).Knowledge
	s.sampler = newSampler(s)
	s.sampler.spend(firstSamples)
}

func (s *Search) Run() *Response {
	s.Prepare()
	exhausted := s.explore()
	if !exhausted && !s.isDecided() && !s.ExhaustOnly {
		s.graph.release()
		for !s.isStopped() && !s.isDecided() {
			s.hunt(s.sampler.steps+100_000, s.sampler.steps)
			s.report()
		}
	}
	if !exhausted {
		s.giveUp("budget", s.coverage(), nil)
	}
	return s.Response()
}

// explore reports whether it has seen every state.
func (s *Search) explore() bool {
	s.restart()
	for analysed := int64(2_000); ; {
		g := s.graph
		before := g.transitions
		more := g.expandLevel()
		// What follows costs more than a narrow level does.
		for more && !g.isCutShort && g.transitions < before+min(before/8, 2_000) {
			more = g.expandLevel()
		}
		s.transitions += g.transitions - before
		s.examineEdges(g)
		s.report()
		outdated := s.isOutdated(g)
		over := !more || s.isStopped() || g.isFull || s.enough != 0 && s.transitions > s.enough
		if outdated && !s.isStopped() && (!more || g.transitions > 2*g.outdatedAt+2_000) {
			s.restart()
			analysed = 2_000
			continue
		}
		if over || g.states > analysed {
			if analysed = 8 * g.states; over {
				g.releaseStates()
			}
			if s.examineCycles(g) {
				s.restart()
				analysed = 2_000
				continue
			}
		}
		if s.enough == 0 && s.isDecided() {
			s.enough = s.transitions + afterthought
		}
		if over {
			return !more && !outdated && !g.isCutShort
		}
		if s.enough == 0 {
			s.share(g)
		}
	}
}

// share gives the two ways of hunting bugs their steps. Sampling gets as many as the exploration at first. Later both
// get a small share, unless the exploration is so far from the end of a run that it will hardly get there. A step of
// theirs is really made, and so takes as long as five or ten transitions.
func (s *Search) share(g *exploration) {
	news, sampled := s.transitions-s.shared, min(s.transitions, 100_000)
	switch s.shared = s.transitions; {
	case g.states > 20_000 && s.sampler.longest > 8*g.depth:
		s.hunting += news / 2
	case s.sampler.longest == 0: // no run has ended yet, and a long one may be all that is needed
		sampled = min(6*s.transitions, 1_200_000)
		fallthrough
	default:
		s.hunting += news / 256
	}
	s.hunt(sampled+s.hunting, s.hunting/2)
}

func (s *Search) hunt(sampled, bounded int64) {
	if s.sampler.spend(sampled); bounded < 5_000 || s.isDecided() {
		return
	}
	if s.bounded == nil {
		s.bounded = newBounded(s)
	}
	s.bounded.spend(bounded)
}

func (s *Search) learnFrom(m *machine.Machine) {
	s.Options.Knowledge.Merge(m.Learned)
	maps.Copy(s.assumptions, m.Assumptions)
}

// isOutdated merges what was learned, and reports whether the exploration rests on less.
func (s *Search) isOutdated(g *exploration) bool {
	for _, w := range g.workers {
		s.learnFrom(w.m)
	}
	if g.outdatedAt < 0 && g.options.Knowledge.Clone().Merge(s.Options.Knowledge) {
		g.outdatedAt = g.transitions
	}
	return g.outdatedAt >= 0
}

func (s *Search) restart() {
	options := s.Options
	options.Knowledge = options.Knowledge.Clone()
	if s.graph != nil {
		s.graph.release()
	}
	s.graph, s.bounded = newExploration(s, options), nil
	s.graph.start()
}

// isDecided reports whether every property has been violated.
func (s *Search) isDecided() bool {
	for i, a := range s.Automata {
		if s.accepted[i] == nil && !a.Optional {
			return false
		}
	}
	return len(s.found) > 0 || len(s.Checks) == 0 && len(s.Automata) > 0
}

func (s *Search) wants(kind Kind) bool { return slices.Contains(s.Checks, kind) }

func (s *Search) report() {
	if s.OnProgress != nil && time.Since(s.lastProgress) > 250*time.Millisecond {
		s.lastProgress = time.Now()
		s.OnProgress(Progress{s.graph.states, s.graph.bytes()})
	}
}

func (s *Search) coverage() string {
	why := "the search ended early"
	if s.graph.isFull {
		why = "the memory limit was reached"
	} else if reason := s.stopped.Load(); reason != nil {
		why = *reason
	}
	covered := fmt.Sprintf("the first %d steps of every schedule and %d random schedules", s.graph.depth, s.sampler.runs)
	if s.bounded != nil && s.bounded.covered >= 0 {
		bound := map[int]string{0: "no preemption", 1: "up to 1 preemption"}[s.bounded.covered]
		covered = fmt.Sprintf("every schedule with %s, %s", cmp.Or(bound, fmt.Sprintf("up to %d preemptions", s.bounded.covered)), covered)
	}
	return why + "; the search covered " + covered
}

// giveUp keeps the first reason, except that what is not modelled outweighs a budget: more time would not help.
func (s *Search) giveUp(reason, detail string, at *machine.Location) {
	s.limited = s.limited || reason == "budget" && !s.isDecided()
	if s.incomplete == nil || reason == "unsupported" && s.incomplete.Reason == "budget" {
		s.incomplete = &Incomplete{reason, detail, at}
	}
}

// NoteEnding deals with the end of a run that is no violation.
func (s *Search) NoteEnding(e *machine.Ending) {
	at := s.Program.Locate(e.Site)
	switch e.Kind {
	case machine.Unsupported:
		s.giveUp("unsupported", e.Message, at)
	case machine.Budget:
		s.giveUp("budget", "a run reaches "+e.Message, at)
	case machine.Timing:
		place := ""
		if at != nil {
			place = fmt.Sprintf("%s:%d: ", at.File, at.Line)
		}
		s.notes[place+"the test relies on timing: it fails here if the machine stalls"] = true
	}
}

// Response is what is known so far.
func (s *Search) Response() *Response {
	r := &Response{
		Violations:  []*Violation{},
		Accepted:    s.accepted,
		Incomplete:  s.incomplete,
		Limited:     s.isStopped() || s.limited,
		Assumptions: append([]string{}, slices.Sorted(maps.Keys(s.assumptions))...),
		Notes:       append([]string{}, slices.Sorted(maps.Keys(s.notes))...),
	}
	if s.graph != nil {
		r.States, r.Transitions, r.StoredBytes = s.graph.states, s.graph.transitions, s.graph.peak
	}
	for _, kind := range builtInKinds {
		if v := s.found[kind]; v != nil {
			r.Violations = append(r.Violations, v)
		}
	}
	return r
}
