package portfolio

import (
	"go2pins/search/stubborn"
	"math"
)

// The explorer makes many more states than the prover, but much faster. Which of them ends first differs from entry to
// entry, so most steps go to the one that seems to have fewer left.

const (
	// smallProof is the number of transitions that the explorer has to itself.
	smallProof = 2_000
	// The prover gets so many times the explorer's time while it seems nearer to its end, and else such a part of it.
	favour, neglect = 6, 16
	// firstRun is the number of steps in which the prover should come to the end of a run.
	firstRun = 3_000_000
)

// shareWithProver follows so many transitions of the explorer.
func (p *portfolio) shareWithProver(transitions int64) {
	if p.explorer.Steps() < smallProof || p.prover != nil && p.prover.IsOver() {
		return
	}
	if p.prover == nil {
		p.prove(10_000)
	}
	// In slices, since the forecast changes quickly at first.
	for credit := float64(transitions * p.transitionCost()); credit > 0 && p.mayProve(); {
		rate := 1.0 / neglect
		if p.isProverNearer() {
			rate = favour
		}
		steps := min(int64(credit*rate)+1, 10_000+p.proving/8)
		credit -= float64(steps) / rate
		p.prove(steps)
	}
}

func (p *portfolio) mayProve() bool {
	return !p.s.IsDecided() && !p.s.ExhaustOnly && !p.s.IsStopped() && (p.prover == nil || !p.prover.IsOver())
}

// prove gives the prover further steps.
func (p *portfolio) prove(steps int64) {
	if !p.mayProve() {
		return
	}
	if p.prover == nil {
		p.prover = stubborn.New(p.s)
	}
	p.proving += steps
	p.prover.Spend(p.proving)
	done, _ := p.prover.Progress()
	states, _ := p.prover.Size()
	p.proved.note(done, states)
}

// transitionCost is about the number of the prover's steps that take as long as a transition. The larger the states, the
// less often a transition comes from the cache.
func (p *portfolio) transitionCost() int64 {
	if p.prover == nil {
		return 0
	}
	return 1 + min(p.prover.StateWords()/48, 40)
}

func (p *portfolio) isProverNearer() bool {
	if _, all := p.prover.Progress(); all == 0 || len(p.proved) < 2 {
		return p.proving < firstRun
	}
	explorer := p.explorerFactor() * float64(p.explorer.Steps()*p.transitionCost())
	return p.proverFactor()*float64(p.proving) <= explorer
}

// explorerFactor and proverFactor guess by how much the steps of each will have grown at its end.
func (p *portfolio) explorerFactor() float64 {
	if p.explorer.IsOver() {
		return math.Inf(1)
	}
	return p.explored.remaining(p.sampler.Shortest())
}

func (p *portfolio) proverFactor() float64 {
	if p.prover == nil || p.prover.IsOver() || len(p.proved) == 0 {
		return math.Inf(1)
	}
	_, all := p.prover.Progress()
	return max(p.proved.upTo(all), 1.5)
}
