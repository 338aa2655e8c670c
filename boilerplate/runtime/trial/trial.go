// Package trial runs a test once, to see whether it has schedules that are worth a search. It judges nothing.
package trial

import (
	"math/rand/v2"
	"slices"
	"time"

	"go2pins/machine"
	"go2pins/search"
	"go2pins/wire"
)

const (
	// longest bounds the steps of a run, and settling those in which the libraries' goroutines may come to rest first.
	longest, settling = 2_000_000, 10_000
	// A test that makes choices is run again with others, as long as that is cheap.
	mostRuns, repeatedSteps = 8, 2_000
	// patience is the time after which `go test` gives up.
	patience = int64(10 * time.Minute)
)

// Run tries a test from the image of any test. With Repeats, it tries several of the test's choices.
func Run(m *machine.Machine, image *machine.Image, test wire.TrialTest) wire.TrialOutcome {
	restart := func() {
		m.Restart(image)
		m.Enter(test.Entry)
	}
	outcome := wire.TrialOutcomeAlone
	for seed, steps := uint64(0), int64(0); seed < mostRuns && steps < repeatedSteps; seed++ {
		restart()
		r := run{m: m, random: rand.New(rand.NewPCG(seed, 0x7e57))}
		own := r.finish()
		for r.isVoid && m.Knowledge.Merge(m.Learned) {
			restart()
			r = run{m: m, random: r.random}
			own = r.finish()
		}
		if own == wire.TrialOutcomeAlone && !m.HasTestBegun {
			own = wire.TrialOutcomeUnfinished
		}
		switch own {
		case wire.TrialOutcomeConcurrent, wire.TrialOutcomeBlocked:
			return own
		case wire.TrialOutcomeUnsupported, wire.TrialOutcomeUnfinished:
			outcome = own
		}
		if steps += r.steps; !r.hasChosen || !test.Repeats {
			break
		}
	}
	return outcome
}

type run struct {
	m      *machine.Machine
	random *rand.Rand
	// bystanders are the goroutines that libraries have started before the test.
	bystanders     []int
	steps, elapsed int64
	hasChosen      bool
	// isVoid says that the machine has learned that it must keep more of the time, and start again.
	isVoid bool
}

func (r *run) finish() wire.TrialOutcome {
	m := r.m
	var tidy search.Tidier
	for isTesting := false; m.Launches <= 0; tidy.After(m) {
		moves := slices.DeleteFunc(m.Moves(), func(move machine.Move) bool { return move.Slot == machine.Stall })
		if !isTesting {
			others := slices.DeleteFunc(slices.Clone(moves), func(move machine.Move) bool { return move.Slot <= 0 })
			if len(others) > 0 && r.steps < settling {
				moves = others
			} else if isTesting = m.IsInitialized(); isTesting {
				r.noteBystanders()
			}
		}
		switch {
		case isTesting && r.isShared(moves):
			return wire.TrialOutcomeConcurrent
		case m.Returned():
			return wire.TrialOutcomeAlone
		case len(moves) == 0:
			return wire.TrialOutcomeBlocked
		case r.steps > longest || m.Stop.Load():
			if r.elapsed > patience {
				return wire.TrialOutcomeBlocked
			}
			return wire.TrialOutcomeUnfinished
		}
		if ending := r.step(moves); ending != nil {
			r.isVoid = ending.Kind == machine.Void
			return outcomeOf(ending)
		} else if isTesting && r.hasBystanderRun() {
			break
		}
	}
	return wire.TrialOutcomeConcurrent
}

func (r *run) step(moves []machine.Move) *machine.Ending {
	move := moves[r.random.IntN(len(moves))]
	if r.hasChosen = r.hasChosen || len(moves) > 1; move.Slot == machine.Tick && r.elapsed <= patience {
		r.elapsed += min(r.m.NextDeadline(), patience)
	}
	ending := r.m.Step(move)
	if r.steps += 1 + r.m.Effort; r.m.Spun {
		r.steps += search.SpinCost
	}
	return ending
}

func (r *run) noteBystanders() {
	for slot := 1; slot < r.m.Slots(); slot++ {
		r.bystanders = append(r.bystanders, r.m.ID(slot))
	}
}

func (r *run) isBystander(slot int) bool { return slices.Contains(r.bystanders, r.m.ID(slot)) }

// isShared reports that the test has woken a bystander, or that two goroutines can move, as parallel subtests can.
func (r *run) isShared(moves []machine.Move) bool {
	return slices.ContainsFunc(moves, func(move machine.Move) bool {
		return move.Slot != moves[0].Slot || move.Slot >= 0 && r.isBystander(int(move.Slot))
	})
}

func (r *run) hasBystanderRun() bool {
	for slot := range r.m.Slots() {
		if r.m.Ran&machine.SetOf(slot) != 0 && r.isBystander(slot) {
			return true
		}
	}
	return false
}

func outcomeOf(ending *machine.Ending) wire.TrialOutcome {
	switch ending.Kind {
	case machine.Unsupported, machine.UnsupportedCall:
		return wire.TrialOutcomeUnsupported
	case machine.Budget:
		return wire.TrialOutcomeUnfinished
	}
	return wire.TrialOutcomeAlone
}
