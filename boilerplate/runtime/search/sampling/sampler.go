// Package sampling is the strategy of seeded random schedules.
package sampling

import (
	"cmp"
	"fmt"
	"go2pins/machine"
	"go2pins/search"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
)

// Sampler runs seeded random schedules, with vector clocks. Each goroutine has a random priority, and the highest
// that can run does. After each of its steps it may draw a new one, at a rate that differs from run to run: a low
// rate gives the few preemptions that most bugs need (as in Burckhardt et al.'s PCT), and a high one mixes finely.
type Sampler struct {
	s           *search.Search
	machines    []*machine.Machine
	runs, steps int64
	// length is the number of steps after which a run is given up; longest is that of the longest run that ended.
	length, longest int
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
	search.Schedule
	steps    int64
	ended    bool
	symptoms []search.Symptom
	ending   *machine.Ending
}

func New(s *search.Search) *Sampler {
	p := &Sampler{s: s, length: 2_000}
	for range max(s.Threads, 1) {
		p.machines = append(p.machines, s.Image.New(s.Options))
	}
	return p
}

func (p *Sampler) Steps() int64 { return p.steps }

func (p *Sampler) Coverage() string { return fmt.Sprintf("%d random schedules", p.runs) }

// Longest is the length of the longest run that has ended, or 0.
func (p *Sampler) Longest() int { return p.longest }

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
		var taken atomic.Int64
		var done sync.WaitGroup
		machines := p.machines[:min(len(p.machines), len(batch))]
		for _, m := range machines {
			m.Configure(options)
			done.Go(func() {
				for i := taken.Add(1) - 1; i < int64(len(batch)); i = taken.Add(1) - 1 {
					batch[i] = p.run(m, p.runs+i, length)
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
		for _, symptom := range run.symptoms {
			if p.s.IsNew(symptom) {
				p.s.Offer(symptom, &run.Schedule)
			}
		}
		if run.ending != nil {
			p.s.NoteEnding(run.ending)
		}
		if endless = endless || !run.ended; run.ended {
			p.longest = max(p.longest, len(run.Moves), 1)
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

func (p *Sampler) run(m *machine.Machine, seed int64, limit int) sample {
	run := sample{Schedule: search.Schedule{Options: m.Options}, steps: 20} // what starting a run costs
	m.Restart(p.s.Image)
	m.WatchRaces()
	expected := float64(max(p.longest, 20))
	picker := picker{
		random:   rand.New(rand.NewPCG(uint64(seed), 0x60291425)),
		redraw:   []float64{1 / expected, 1, 3 / expected, 0.2, 8 / expected, 0.02, 0.002}[seed%7],
		stalling: []float64{0, 1 / expected, 0.05, 0, 0.3}[seed%5],
	}
	show := func(symptom search.Symptom) {
		if !slices.Contains(run.symptoms, symptom) {
			run.symptoms = append(run.symptoms, symptom)
		}
	}
	var tidy search.Tidier
	for length := 0; length < limit && !p.s.IsStopped(); length++ {
		move, ok := picker.pick(m)
		if !ok {
			if run.ended = true; m.Accountable() != 0 {
				show(search.BlockedSymptom(m))
			}
			return run
		}
		if len(run.Moves) == cap(run.Moves) { // append would copy a long run five times over
			run.Moves = slices.Grow(run.Moves, min(3*len(run.Moves), limit-length))
		}
		run.Moves = append(run.Moves, search.Identify(m, move))
		run.ending = m.Step(move)
		if run.steps += 1 + int64(m.Slots()/64) + m.Effort; m.Spun {
			length, run.steps = length+search.SpinCost, run.steps+search.SpinCost
			picker.demote()
		}
		for _, symptom := range search.SymptomsOf(m.Findings, run.ending) {
			show(symptom)
		}
		if run.ended = run.ending != nil; run.ended {
			return run
		}
		tidy.After(m)
	}
	if run.ending = m.PendingEnding(); m.Abandoned()&m.Accountable() != 0 {
		show(search.BlockedSymptom(m))
	}
	return run
}
