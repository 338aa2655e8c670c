package engine

import (
	"maps"
	"slices"

	"go2pins/machine"
)

// Foreign is a search whose states another back end explores, in other processes. It keeps what that back end must
// not decide: the terms of each exploration, the samples, and the replay of what was found.
type Foreign struct {
	*Search
	// sampled is kept apart from found, so that the back end looks for each kind itself.
	sampled map[Kind]*Violation
	// settled are the kinds that the back end has shown, or need not look for again.
	settled map[Kind]bool
}

// Terms are what all processes of one exploration must agree on.
type Terms struct {
	Options machine.Options
	Waits   []machine.Fingerprint
}

// Lessons are what one process has seen besides states.
type Lessons struct {
	Learned     machine.Knowledge
	Assumptions map[string]bool
	Problems    []machine.Ending
}

func NewForeign(program *machine.Program, request *Request) *Foreign {
	return &Foreign{Search: NewSearch(program, request), settled: map[Kind]bool{}}
}

func (f *Foreign) Prepare() {
	f.Search.Prepare()
	f.sampled, f.found = f.found, map[Kind]*Violation{}
}

// Sample takes further random schedules.
func (f *Foreign) Sample(steps int64) {
	f.sampled, f.found = f.found, f.sampled
	f.sampler.spend(f.sampler.steps + steps)
	f.sampled, f.found = f.found, f.sampled
}

// Sought lists the built-in kinds that the back end has yet to look for.
func (f *Foreign) Sought() []Kind {
	return slices.DeleteFunc(slices.Clone(f.Checks), func(kind Kind) bool { return f.settled[kind] || f.found[kind] != nil })
}

func (f *Foreign) Settle(kind Kind) { f.settled[kind] = true }

// Terms leave out which memory races while a race is sought: a race is flagged only on memory not yet known for one.
func (f *Foreign) Terms() Terms {
	options := f.Options
	options.Stop, options.Knowledge = nil, options.Knowledge.Clone()
	if slices.Contains(f.Sought(), Race) {
		for i := range options.Knowledge {
			options.Knowledge[i].Racy = 0
		}
	}
	return Terms{options, slices.Collect(maps.Keys(f.waits))}
}

func (f *Foreign) Absorb(lessons Lessons) {
	f.Options.Knowledge.Merge(lessons.Learned)
	maps.Copy(f.assumptions, lessons.Assumptions)
	for _, problem := range lessons.Problems {
		f.NoteEnding(&problem)
	}
}

// Outdates reports that something which matters has been learned since the terms were made.
func (f *Foreign) Outdates(terms Terms) bool {
	return terms.Options.Knowledge.Clone().Merge(f.Terms().Options.Knowledge)
}

// Accept replays a run that an automaton accepts.
func (f *Foreign) Accept(automaton int, run *Schedule) {
	run.atoms = f.Automata[automaton].atoms()
	f.accepted[automaton] = f.Replay(Formula, run)
}

// WhyStopped is the clause that Interrupt was given, or "".
func (f *Foreign) WhyStopped() string {
	if why := f.stopped.Load(); why != nil {
		return *why
	}
	return ""
}

// IsDecided reports whether every property has been violated, by the back end or by a sample.
func (f *Foreign) IsDecided() bool {
	own := f.found
	defer func() { f.found = own }()
	if len(own) == 0 {
		f.found = f.sampled
	}
	return f.isDecided()
}

// GiveUp says in a clause why the search is not exhaustive.
func (f *Foreign) GiveUp(why string) { f.giveUp("budget", why, nil) }

// AdoptSamples adds the violations that only samples have shown, and lists their kinds.
func (f *Foreign) AdoptSamples() (kinds []Kind) {
	for _, kind := range builtInKinds {
		if f.found[kind] == nil && f.sampled[kind] != nil {
			f.found[kind], kinds = f.sampled[kind], append(kinds, kind)
		}
	}
	return kinds
}
