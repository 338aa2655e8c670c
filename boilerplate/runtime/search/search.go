// Package search holds what is known of one entry: the violations, each replayed before it counts, what could not be
// finished, and what has been learned about the sharing of memory. It chooses no schedule; the strategies in the
// packages below it do.
package search

import (
	"cmp"
	"go2pins/fingerprint"
	"go2pins/graph"
	"go2pins/machine"
	"go2pins/wire"
	"maps"
	"slices"
	"sync/atomic"
	"time"
)

// Search checks one entry. Every decision is taken by counting steps, never by the clock, so that the same input gives
// the same counterexamples on any number of threads; only running out of time or memory cuts it short.
type Search struct {
	*wire.Request
	Model *machine.Model
	Image *machine.Image
	// Options are those of the next exploration.
	Options machine.Options
	stopped atomic.Pointer[string]
	hasLead atomic.Bool

	found    Findings
	accepted []*wire.Violation
	// offered has the symptoms that have been replayed, and offers counts them. ignored has indexes into Ignores.
	offered map[Symptom]bool
	offers  map[wire.Kind]int
	ignored map[int]bool
	// usedAtoms leaves out those of the package's other entries.
	usedAtoms  []int
	incomplete *wire.Incomplete
	limited    bool
	// waits holds the states in which the clock may advance because all that can run only spin.
	waits              map[fingerprint.Fingerprint]bool
	assumptions, notes map[string]bool
	panickingAtoms     map[int]bool
	// fragile has the shortest stall after which the test fails at a place.
	fragile map[machine.SiteID]int64
	skips   machine.Skips
}

func New(model *machine.Model, request *wire.Request) *Search {
	model.ForgetReached()
	s := &Search{
		Request:        request,
		Model:          model,
		found:          Findings{},
		offered:        map[Symptom]bool{},
		offers:         map[wire.Kind]int{},
		ignored:        map[int]bool{},
		accepted:       make([]*wire.Violation, len(request.Automata)),
		waits:          map[fingerprint.Fingerprint]bool{},
		assumptions:    map[string]bool{},
		notes:          map[string]bool{},
		fragile:        map[machine.SiteID]int64{},
		panickingAtoms: map[int]bool{},
	}
	for i := range request.Automata {
		s.usedAtoms = append(s.usedAtoms, graph.Atoms(&request.Automata[i])...)
	}
	slices.Sort(s.usedAtoms)
	s.usedAtoms = slices.Compact(s.usedAtoms)
	observed := len(request.Automata) > 0
	s.Options = machine.Options{
		Stalls:    min(request.Stalls, 255),
		Jitter:    request.Jitter,
		Symmetric: request.Reductions && !observed,
		Unreduced: !request.Reductions,
		Observed:  observed,
		Conflicts: true,
		Bytes:     request.Bytes / 4,
		Stop:      new(atomic.Bool),
		Tests:     testsOf(request.Tests),
		Args:      request.Args,
	}
	return s
}

func testsOf(flags *wire.TestFlags) *machine.Tests {
	if flags == nil {
		return nil
	}
	return &machine.Tests{Run: flags.Run, Skip: flags.Skip, Short: flags.Short, Verbose: flags.Verbose}
}

// Interrupt ends the search soon.
func (s *Search) Interrupt(why string) {
	s.stopped.CompareAndSwap(nil, &why)
	s.Options.Stop.Store(true)
}

func (s *Search) IsStopped() bool { return s.stopped.Load() != nil }

// WhyStopped is the clause that Interrupt was given, or "".
func (s *Search) WhyStopped() string {
	if why := s.stopped.Load(); why != nil {
		return *why
	}
	return ""
}

// HasLead reports that a run is being replayed, or that the entry is decided. It may be called from any thread.
func (s *Search) HasLead() bool { return s.hasLead.Load() }

func (s *Search) followLead() (end func()) {
	s.hasLead.Store(true)
	return func() { s.hasLead.Store(s.IsDecided()) }
}

// StartClock makes the search end when its time is up.
func (s *Search) StartClock() {
	time.AfterFunc(time.Duration(s.Seconds*float64(time.Second)), func() { s.Interrupt("the time was up") })
}

// Boot initialises the packages, which gives the same image in every process.
func (s *Search) Boot() {
	s.Image = machine.Boot(s.Model, s.Entry, s.Options)
	s.Options.Knowledge = s.Image.New(s.Options).Knowledge
}

// Snapshot is Options with a Knowledge that later lessons leave as it is.
func (s *Search) Snapshot() machine.Options {
	options := s.Options
	options.Knowledge = options.Knowledge.Clone()
	return options
}

// Lessons are what one machine has seen besides states.
type Lessons struct {
	Learned        machine.Knowledge
	Assumptions    map[string]bool
	Skips          machine.Skips
	PanickingAtoms map[int]bool
	// Problems are the endings that leave a search incomplete.
	Problems []machine.Ending
	// Reached is needed only from another process.
	Reached []machine.SiteID
}

func LessonsOf(m *machine.Machine) Lessons {
	return Lessons{Learned: m.Learned, Assumptions: m.Assumptions, Skips: m.Skips}
}

// Learn notes the problems in an order that does not depend on who saw which.
func (s *Search) Learn(all ...Lessons) {
	var problems []machine.Ending
	for _, lessons := range all {
		s.Options.Knowledge.Merge(lessons.Learned)
		maps.Copy(s.assumptions, lessons.Assumptions)
		s.skips.Merge(lessons.Skips)
		maps.Copy(s.panickingAtoms, lessons.PanickingAtoms)
		problems = append(problems, lessons.Problems...)
		for _, site := range lessons.Reached {
			s.Model.MarkReached(site)
		}
	}
	slices.SortFunc(problems, func(a, b machine.Ending) int {
		return cmp.Or(cmp.Compare(a.Site, b.Site), cmp.Compare(a.Message, b.Message))
	})
	for _, problem := range problems {
		s.NoteEnding(&problem)
	}
}

// UsedAtoms lists those that the request's automata read.
func (s *Search) UsedAtoms() []int { return s.usedAtoms }

// AllowWait lets the clock advance in a state, because all that can run there only spin.
func (s *Search) AllowWait(state fingerprint.Fingerprint) { s.waits[state] = true }

func (s *Search) Waits() []fingerprint.Fingerprint { return slices.Collect(maps.Keys(s.waits)) }
