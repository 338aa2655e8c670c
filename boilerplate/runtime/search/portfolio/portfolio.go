// Package portfolio is the built-in back end. It shares an entry's steps among the strategies: two that find bugs
// soon, and two that prove that there are none.
package portfolio

import (
	"cmp"
	"go2pins/search"
	"go2pins/search/exhaustive"
	"go2pins/search/preemption"
	"go2pins/search/sampling"
	"go2pins/search/stubborn"
	"go2pins/wire"
	"math"
	"slices"
	"strings"
	"time"
)

type portfolio struct {
	s        *search.Search
	explorer *exhaustive.Explorer
	prover   *stubborn.Prover
	sampler  *sampling.Sampler
	// bounded is made when it is first needed, and again after the explorer has started again.
	bounded *preemption.Bounded
	starts  int
	// hunting is the number of steps that the first shared transitions have earned the hunt for bugs.
	hunting, shared int64
	// proving is the like for the prover.
	proving int64
	// explored and proved follow the two proofs, by their steps.
	explored, proved growth

	patience

	onProgress   func(wire.Progress)
	lastProgress time.Time
}

// RunAll searches until all is decided, or a limit is reached. onProgress may be nil.
func Run(s *search.Search, onProgress func(wire.Progress)) *wire.Response {
	p := &portfolio{s: s, onProgress: onProgress, lastProgress: time.Now()}
	s.StartClock()
	s.Boot()
	p.watch()
	p.sampler = sampling.New(s)
	if s.StubbornOnly {
		return p.proveOnly()
	}
	p.sampler.Spend(sampling.FirstSteps)
	p.explorer = exhaustive.New(s, p.report)
	p.explore()
	p.huntOn()
	if !p.isProved() {
		p.huntAlone()
	}
	if !p.isProved() {
		s.GiveUp(p.coverage())
	}
	response := s.Response()
	response.Outlook = p.lastOutlook()
	if response.States, response.Transitions = p.explorer.Size(); p.isProved() && !p.explorer.HasSeenAll() {
		response.States, response.Transitions = p.prover.Size()
	}
	return response
}

func (p *portfolio) proveOnly() *wire.Response {
	p.prover = stubborn.New(p.s)
	if p.prover.Spend(math.MaxInt64); !p.prover.HasSeenAll() {
		p.s.GiveUp(cmp.Or(p.s.WhyStopped(), "the partial-order reduction has retired: "+p.prover.WhyRetired()))
	}
	response := p.s.Response()
	response.States, response.Transitions = p.prover.Size()
	return response
}

func (p *portfolio) isProved() bool {
	return p.explorer.HasSeenAll() || p.prover != nil && p.prover.HasSeenAll()
}

func (p *portfolio) explore() {
	for x := p.explorer; !x.IsOver() && !p.isProved(); {
		if x.Spend(x.Steps() + 1); x.Starts() != p.starts {
			p.starts, p.bounded = x.Starts(), nil
		}
		states, _ := x.Size()
		if p.explored.note(x.Depth(), states); !x.IsOver() && !x.IsWindingDown() {
			p.share()
		}
		p.lookAhead()
	}
}

// share gives the two ways of hunting bugs their steps. Sampling gets as many as the exploration at first. Later both
// get a small share, unless the exploration is so far from the end of a run that it will hardly get there. A step of
// theirs is really made, and so takes as long as five or ten transitions.
func (p *portfolio) share() {
	transitions := p.explorer.Steps()
	states, _ := p.explorer.Size()
	news, sampled := transitions-p.shared, min(transitions, 100_000)
	switch p.shared = transitions; {
	case states > 20_000 && p.sampler.Longest() > 8*p.explorer.Depth():
		p.hunting += news / 2
	case p.sampler.Longest() == 0: // no run has ended yet, and a long one may be all that is needed
		sampled = min(6*transitions, 1_200_000)
		fallthrough
	default:
		p.hunting += news / 256
	}
	if p.shareWithProver(news); !p.isProved() {
		p.hunt(sampled+p.hunting, p.hunting/2)
	}
}

func (p *portfolio) hunt(sampled, bounded int64) {
	if p.sampler.Spend(sampled); bounded < 5_000 || p.s.IsDecided() {
		return
	}
	if p.bounded == nil {
		p.bounded = preemption.New(p.s)
	}
	p.bounded.Spend(bounded)
}

// furtherCauses bounds the steps of huntOn.
const furtherCauses = 300_000

// huntOn keeps a violation that is easy to find from hiding a rare one.
func (p *portfolio) huntOn() {
	for x := p.sampler; p.s.IsDecided() && !p.explorer.HasSeenAll() && !p.s.ExhaustOnly && !p.s.IsStopped(); {
		if x.Steps() >= furtherCauses || !x.ShowsNews() {
			return
		}
		x.Spend(min(x.Steps()*3/2, furtherCauses))
	}
}

// huntAlone uses the time that is left when the exploration has no more room.
func (p *portfolio) huntAlone() {
	if p.s.IsDecided() || p.s.ExhaustOnly {
		return
	}
	for p.explorer.Release(); !p.s.IsStopped() && !p.s.IsDecided() && !p.isProved(); p.report() {
		p.prove(4_000_000)
		p.hunt(p.sampler.Steps()+100_000, p.sampler.Steps())
		p.lookAhead()
	}
}

func (p *portfolio) report() {
	if p.onProgress != nil && time.Since(p.lastProgress) > 250*time.Millisecond {
		states, _ := p.explorer.Size()
		p.lastProgress = time.Now()
		p.onProgress(wire.Progress{States: states, Bytes: p.explorer.Bytes()})
	}
}

func (p *portfolio) coverage() string {
	why := cmp.Or(p.s.WhyStopped(), "the search ended early")
	if p.explorer.IsFull() {
		why = "the memory limit was reached"
	}
	strategies := []search.Strategy{p.explorer, p.sampler}
	if p.bounded != nil {
		strategies = slices.Insert(strategies, 0, search.Strategy(p.bounded))
	}
	var covered []string
	for _, strategy := range strategies {
		if text := strategy.Coverage(); text != "" {
			covered = append(covered, text)
		}
	}
	if last := len(covered) - 1; last < 0 {
		return why + " before any schedule had ended"
	} else if last > 0 {
		covered = []string{strings.Join(covered[:last], ", "), covered[last]}
	}
	return why + "; the search covered " + strings.Join(covered, " and ")
}
