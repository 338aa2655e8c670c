package search

import (
	"go2pins/machine"
	"go2pins/wire"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"time"
)

const (
	surveySteps, surveyRuns = 60_000, 300
	// leastSurveyed runs are made however long they are, up to longestSurveyed steps each.
	leastSurveyed, longestSurveyed = 6, 100_000
	// afterReturn is the number of steps in which the goroutines of a test that has returned may come to rest.
	afterReturn = 1_000
	// surveyGrace is the time for a survey after the search's own is up.
	surveyGrace = 2 * time.Second
)

// surveyed is a run that came to an end.
type surveyed struct {
	symptoms []Symptom
	returned bool
	// leaked has the functions of the goroutines that are left after the test. Where one comes to rest may differ.
	leaked []int
}

// survey makes random runs without stalls once something has been found. They show further causes, and which findings
// every run has, so that `go test` would meet them too.
func (s *Search) survey() {
	if len(s.found)+len(s.ignored) == 0 {
		return
	}
	options := s.Snapshot()
	options.Conflicts, options.Symmetric = false, false
	if s.IsStopped() {
		options.Stop = new(atomic.Bool)
		time.AfterFunc(surveyGrace, func() { options.Stop.Store(true) })
	}
	m := s.Image.New(options)
	var runs []surveyed
	for seed, steps := 0, 0; seed < surveyRuns && (steps < surveySteps || seed < leastSurveyed) && !options.Stop.Load(); seed++ {
		run, length := s.surveyOne(m, seed)
		if steps += length; run != nil {
			runs = append(runs, *run)
		}
	}
	for _, kind := range []wire.Kind{wire.KindLeak, wire.KindPanic, wire.KindTestFailure} {
		for _, f := range s.found[kind] {
			f.EveryRun = s.isInAll(f, runs)
		}
	}
}

func (s *Search) isInAll(f *finding, runs []surveyed) (seen bool) {
	for _, run := range runs {
		has := slices.Contains(run.symptoms, f.symptom)
		if f.Kind == wire.KindLeak {
			if has = slices.Contains(run.leaked, f.function); !run.returned {
				continue
			}
		}
		if seen = has; !has {
			break
		}
	}
	return seen
}

// functionOf is the outermost function on a goroutine's stack that is the user's, or else a dependency's.
func functionOf(m *machine.Machine, g *machine.Goroutine) (function int) {
	for id := range m.Frames(g) {
		if site := &m.Sites[id]; function == 0 || site.Own || site.Line != 0 && !m.Files[site.File].Ours && !m.IsOwn(function) {
			function = site.Function
		}
	}
	return function
}

// surveyOne returns no run if it had to give up. How long a goroutine keeps its turn differs from run to run.
func (s *Search) surveyOne(m *machine.Machine, seed int) (run *surveyed, steps int) {
	m.Restart(s.Image)
	m.WatchRaces()
	random, switching := rand.New(rand.NewPCG(uint64(seed), 0x5e1ec7)), []float64{0, 1, 0.05, 0.3}[seed%4]
	schedule, run := &Schedule{Options: m.Options}, new(surveyed)
	var tidy Tidier
	var priorities []float64
	ended := false
	for left := afterReturn; !ended && left > 0 && steps < longestSurveyed && !m.Stop.Load(); tidy.After(m) {
		moves := slices.DeleteFunc(m.Moves(), func(move machine.Move) bool { return move.Slot == machine.Stall })
		if ended = len(moves) == 0; ended {
			if m.Accountable() != 0 && len(m.Moves()) == 0 {
				run.symptoms = append(run.symptoms, BlockedSymptom(m))
			}
			break
		}
		for len(priorities) <= m.Slots() {
			priorities = append(priorities, random.Float64())
		}
		random.Shuffle(len(moves), func(i, j int) { moves[i], moves[j] = moves[j], moves[i] })
		move := moves[0]
		for _, other := range moves {
			if priorities[max(other.Slot+1, 0)] > priorities[max(move.Slot+1, 0)] {
				move = other
			}
		}
		schedule.Moves = append(schedule.Moves, Identify(m, move))
		ending := m.Step(move)
		if steps += 1 + m.Slots()/8 + int(m.Effort); m.Spun {
			steps += SpinCost
		}
		// The small chance in every run keeps a goroutine that polls from starving the others.
		if m.Spun || random.Float64() < switching+0.01 {
			priorities[max(move.Slot+1, 0)] = random.Float64()
		}
		for _, symptom := range SymptomsOf(m.Findings, ending) {
			if !slices.Contains(run.symptoms, symptom) {
				run.symptoms = append(run.symptoms, symptom)
			}
		}
		if ended = ending != nil; ended && ending.Kind != machine.Panic && ending.Kind != machine.Exit {
			return nil, steps
		} else if m.Returned() {
			left--
		}
	}
	if run.returned = m.Returned(); run.returned {
		for g := range m.Goroutines() {
			run.leaked = append(run.leaked, functionOf(m, g))
		}
	}
	for _, symptom := range run.symptoms {
		if !s.ExhaustOnly && (s.IsNew(symptom) || s.needsStall(symptom)) {
			s.Offer(symptom, schedule)
		}
	}
	if steps += 20; !ended && !run.returned {
		return nil, steps
	}
	return run, steps
}
