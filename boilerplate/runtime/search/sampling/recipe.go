package sampling

import (
	"go2pins/machine"
	"math/rand/v2"
)

// recipe decides a run. Its first twist is at step 0, and each takes over from the one before it, so two recipes give
// the same steps for as long as their twists agree. Once more is known about the sharing of memory, the steps shift, and
// a recipe gives only a similar run.
type recipe []twist

type twist struct {
	step int
	seed uint64
	style
	// If wanted.then is not 0, the next goroutine to go on from that place is held back, to make that ordering.
	wanted ordering
	// mayStall lets the clock advance while nothing but the held goroutine can run.
	mayStall bool
}

// style has the odds, for each step, that its goroutine draws a new priority, and that the machine stalls.
type style struct {
	redraw, stalling float64
	// partialOrder makes all goroutines draw again whose pending operations have the step's aim.
	partialOrder bool
}

// styleOf goes through all combinations as the seed counts up. A low rate of drawing gives the few preemptions that
// most bugs need, as in Burckhardt et al.'s PCT, and a high one mixes finely. Partial-order sampling (Yuan et al., 2018)
// gives the orders of conflicting steps like odds, however many independent ones lie between them.
func styleOf(seed uint64, longest int) style {
	expected := float64(max(longest, 20))
	s := style{
		redraw:   []float64{1 / expected, 1, 3 / expected, 0.2, 8 / expected, 0.02, 0.002}[seed%7],
		stalling: []float64{0, 1 / expected, 0.05, 0, 0.3}[seed%5],
	}
	if seed%3 == 1 {
		s.redraw, s.partialOrder = 1, true
	}
	return s
}

const mostTwists = 12

// upTo has the twists that have taken effect by a step.
func (r recipe) upTo(step int) recipe {
	kept := 1
	for kept < min(len(r), mostTwists-1) && r[kept].step <= step {
		kept++
	}
	return r[:kept:kept]
}

func (r recipe) with(t twist) recipe { return append(r.upTo(t.step), t) }

func (r recipe) aimedAt(suspect sighting, seed uint64) recipe {
	before := r.upTo(suspect.step)
	return append(before, twist{step: suspect.step, seed: seed, style: before[len(before)-1].style, wanted: suspect.ordering})
}

func randomOf(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x60291425)) }

// ordering says that one goroutine goes on from a place, and then another from a place, with the same aim and nothing
// else with that aim between them. If first is 0, it only says that the second place is reached.
type ordering struct{ first, then machine.SiteID }
