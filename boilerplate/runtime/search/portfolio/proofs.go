package portfolio

import (
	"go2pins/search/stubborn"
	"math"
)

// The explorer makes many more states than the prover, but much faster. So it goes first, and the prover gets most of the
// time only once the explorer has turned out to be far from its end, and sooner if many steps commute.

const (
	// smallProof is the number of transitions that the explorer has to itself.
	smallProof = 2_000
	// shortProof is the number of steps that the prover gets early, and straightProof the like while it hardly branches.
	shortProof, straightProof = 400_000, 10_000_000
	// headStart is about half a second of the explorer's, in steps of the prover.
	headStart = 2_000_000
	// fairTry is the number of steps after which the prover's forecast is believed.
	fairTry = 4 * headStart
)

// shareWithProver follows so many transitions of the explorer.
func (p *portfolio) shareWithProver(transitions int64) {
	if p.explorer.Steps() < smallProof {
		return
	}
	if p.prover == nil {
		p.prove(30_000)
	}
	if !p.mayProve() {
		return
	}
	// The larger the states, the less often a transition comes from the cache.
	cost := 1 + min(p.prover.StateWords()/48, 40)
	spent, isNear := p.explorer.Steps()*cost, p.explorerFactor() < 3
	switch steps := transitions * cost; {
	case p.prover.IsStraight() && p.proving < straightProof:
		p.proveWhileStraight(steps * 64)
	case p.proving < shortProof && p.prover.Reduction() >= 0.25:
		p.prove(min(steps*2, shortProof))
	case (isNear || p.prover.Reduction() < 0.25) && spent < 5*headStart:
		p.prove(steps / 32)
	case isNear: // the forecast has been wrong for a while
		p.prove(steps)
	case spent < headStart, p.isExplorerAhead(spent):
		p.prove(steps / 8)
	default:
		p.prove(steps * 6)
	}
}

// isExplorerAhead reports that the prover has had a fair try, and that its forecast is still the longer.
func (p *portfolio) isExplorerAhead(spent int64) bool {
	return p.proving > fairTry && float64(spent)*p.explorerFactor() < float64(p.proving)*p.proverFactor()
}

func (p *portfolio) proveWhileStraight(steps int64) {
	for end := min(p.proving+steps, straightProof); p.proving < end && p.mayProve() && p.prover.IsStraight(); {
		p.prove(20_000)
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
	p.prover.LeaveRoom(p.explorer.Bytes())
	p.prover.Spend(p.proving)
	done, _ := p.prover.Progress()
	states, _ := p.prover.Size()
	p.proved.note(done, states)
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
