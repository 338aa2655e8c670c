// Package sampling is the strategy of seeded random schedules.
package sampling

import (
	"cmp"
	"fmt"
	"go2pins/machine"
	"go2pins/search"
	"slices"
	"sync"
	"sync/atomic"
)

// Sampler runs seeded random schedules, with vector clocks. Its guide writes a recipe for each, and a picker follows it.
type Sampler struct {
	s           *search.Search
	machines    []*machine.Machine
	guide       guide
	setUp       *setUp
	runs, steps int64
	// lastNews is the number of steps at which a run last showed a new ordering in the user's code.
	lastNews int64
	// length is the number of steps after which a run is given up; longest is that of the longest run that ended.
	length, longest int
	// shortest is that of the shortest run that ended as the program meant it to.
	shortest int
	// brief counts the steps of runs that were given up early, so that endless programs get many runs too.
	brief int64
}

const (
	briefSample   = 300
	longestSample = 1 << 22
	// FirstSteps is the number of steps that are sampled before an exploration starts. They teach most of what there is to
	// know about the sharing of memory.
	FirstSteps = 3_000
)

// sample is a run and what it showed.
type sample struct {
	// The schedule begins after the set-up.
	search.Schedule
	recipe            recipe
	steps             int64
	ended, couldStall bool
	symptoms          []search.Symptom
	ending            *machine.Ending
	shown, suspects   []sighting
}

func New(s *search.Search) *Sampler {
	p := &Sampler{s: s, length: 2_000, guide: guide{model: s.Model, known: map[ordering]standing{}}}
	for range max(s.Threads, 1) {
		p.machines = append(p.machines, s.Image.New(s.Options))
	}
	return p
}

func (p *Sampler) Steps() int64 { return p.steps }

func (p *Sampler) Coverage() string {
	switch p.runs {
	case 0:
		return ""
	case 1:
		return "1 random schedule"
	}
	return fmt.Sprintf("%d random schedules", p.runs)
}

// Longest is the length of the longest run that has ended, or 0.
func (p *Sampler) Longest() int { return p.longest }

// Shortest is the length of the shortest run that has come to the program's own end, or 0.
func (p *Sampler) Shortest() int { return p.shortest }

// ShowsNews reports that the second half of its steps has still brought a new ordering in the user's code, or that a
// suspect there has yet to be tried.
func (p *Sampler) ShowsNews() bool { return 2*p.lastNews >= p.steps || p.guide.hasOwnSuspects() }

// Spend samples until total steps have been made. The runs of a batch know nothing of each other, and its size does
// not depend on the number of threads, so neither does what is found.
func (p *Sampler) Spend(total int64) {
	s := p.s
	for p.steps < total && !s.IsStopped() && !s.ExhaustOnly {
		options := s.Snapshot()
		options.Conflicts, options.Symmetric = false, false
		length, before := p.length, p.steps
		if p.longest == 0 && p.brief < p.steps/3 {
			length = briefSample
		}
		batch := make([]sample, min(1+p.runs/8, 64, 1+p.steps/4/int64(cmp.Or(p.longest, length))))
		for i := range batch {
			batch[i].recipe = p.guide.next(p.longest)
		}
		if p.setUp == nil || p.setUp.isOutdated(options) {
			p.setUp = newSetUp(s, p.machines[0], options)
			p.steps += p.setUp.steps
		}
		var taken atomic.Int64
		var done sync.WaitGroup
		machines := p.machines[:min(len(p.machines), len(batch))]
		for _, m := range machines {
			m.Configure(options)
			done.Go(func() {
				for i := taken.Add(1) - 1; i < int64(len(batch)); i = taken.Add(1) - 1 {
					p.run(m, &batch[i], length)
				}
			})
		}
		done.Wait()
		for _, m := range machines {
			s.Learn(search.LessonsOf(m))
		}
		if endless := p.review(batch); length == briefSample {
			p.brief += p.steps - before
		} else if endless {
			p.lengthen()
		}
	}
}

// review reports whether a run had to be given up.
func (p *Sampler) review(batch []sample) (endless bool) {
	for i := range batch {
		run := &batch[i]
		p.runs, p.steps = p.runs+1, p.steps+run.steps
		known := p.guide.ownOrderings
		if p.guide.learn(run); p.guide.ownOrderings > known {
			p.lastNews = p.steps
		}
		for _, symptom := range run.symptoms {
			if p.s.IsNew(symptom) {
				p.s.Offer(symptom, &search.Schedule{Options: run.Options, Moves: slices.Concat(p.setUp.moves, run.Moves)})
			}
		}
		if run.ending != nil {
			p.s.NoteEnding(run.ending)
		}
		if endless = endless || !run.ended; run.ended {
			length := max(len(p.setUp.moves)+len(run.Moves), 1)
			if p.longest = max(p.longest, length); run.ending == nil || run.ending.Kind == machine.Exit {
				p.shortest = min(cmp.Or(p.shortest, length), length)
			}
		}
	}
	return endless
}

// lengthen minds that where some runs end and others do not, the endless ones must not take all the steps.
func (p *Sampler) lengthen() {
	longer := min(4*p.length, longestSample)
	if p.longest > 0 {
		longer = min(longer, 8*p.longest+2_000)
	}
	p.length = max(p.length, longer)
}

func (p *Sampler) run(m *machine.Machine, run *sample, limit int) {
	run.Options, run.steps = m.Options, 20 // what starting a run costs
	picker, watcher := picker{rest: run.recipe}, newWatcher(p.guide.known)
	defer func() { run.shown, run.suspects, run.couldStall = watcher.shown, watcher.suspects, picker.couldStall }()
	show := func(symptom search.Symptom) {
		if !slices.Contains(run.symptoms, symptom) {
			run.symptoms = append(run.symptoms, symptom)
		}
	}
	tidy := p.setUp.start(m)
	for length := 0; length < limit && !p.s.IsStopped(); length++ {
		move, ok := picker.pick(m)
		if !ok {
			if run.ended = true; m.Accountable() != 0 {
				show(search.BlockedSymptom(m))
			}
			return
		}
		if len(run.Moves) == cap(run.Moves) { // append would copy a long run five times over
			run.Moves = slices.Grow(run.Moves, min(3*len(run.Moves), limit-length))
		}
		if run.Moves = append(run.Moves, search.Identify(m, move)); move.Slot >= 0 {
			watcher.before(m, move, picker.turn-1)
		}
		run.ending = m.Step(move)
		if run.steps += costOfStep(m); m.Spun {
			length += search.SpinCost
			picker.demote()
		}
		for _, symptom := range search.SymptomsOf(m.Findings, run.ending) {
			show(symptom)
		}
		if run.ended = run.ending != nil; run.ended {
			return
		}
		tidy.After(m)
	}
	if run.ending = m.PendingEnding(); m.Abandoned()&m.Accountable() != 0 {
		show(search.BlockedSymptom(m))
	}
}

func costOfStep(m *machine.Machine) int64 {
	cost := 1 + int64(m.Slots()/64) + m.Effort
	if m.Spun {
		cost += search.SpinCost
	}
	return cost
}
