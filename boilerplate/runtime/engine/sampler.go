package engine

import (
	"maps"
	"math/rand/v2"

	"go2pins/machine"
)

// sampler runs seeded random schedules, with vector clocks. Each goroutine has a random priority, and the highest
// that can run does. After each of its steps it may draw a new one, at a rate that differs from run to run: a low
// rate gives the few preemptions that most bugs need (as in Burckhardt et al.'s PCT), and a high one mixes finely.
type sampler struct {
	s           *Search
	m           *machine.Machine
	runs, steps int64
	// length is the number of steps after which a run is given up; longest is that of the longest run that ended.
	length, longest int
}

const (
	longestSample = 1 << 22
	// spinCost is the number of steps that one which ends in a long loop counts for.
	spinCost = 500
)

func newSampler(s *Search) *sampler { return &sampler{s: s, m: s.Image.New(s.Options), length: 2_000} }

// spend samples until total steps have been made.
func (p *sampler) spend(total int64) {
	for p.steps < total && !p.s.isStopped() && !p.s.ExhaustOnly {
		p.sample()
		p.runs++
		p.s.Options.Knowledge.Merge(p.m.Learned)
		maps.Copy(p.s.assumptions, p.m.Assumptions)
	}
}

func (p *sampler) sample() {
	s, m := p.s, p.m
	run := &Schedule{Options: s.Options}
	run.Options.Conflicts, run.Options.Symmetric, run.Options.Knowledge = false, false, s.Options.Knowledge.Clone()
	m.Configure(run.Options)
	m.Restart(s.Image)
	m.WatchRaces()
	random := rand.New(rand.NewPCG(uint64(p.runs), 0x60291425))
	expected := float64(max(p.longest, 20))
	picker := picker{
		random:   random,
		redraw:   []float64{1 / expected, 1, 3 / expected, 0.2, 8 / expected, 0.02}[p.runs%6],
		stalling: []float64{0, 1 / expected, 0.05, 0, 0.3}[p.runs%5],
	}
	var tidy tidier
	p.steps += 20 // what starting a run costs
	for length := 0; length < p.length && !s.isStopped(); length++ {
		move, ok := picker.pick(m)
		if !ok {
			p.finish(run, m.Accountable())
			return
		}
		run.Moves = append(run.Moves, identify(m, move))
		ending := m.Step(move)
		p.steps += 1 + int64(m.Slots()/16)
		if m.Spun {
			length, p.steps = length+spinCost, p.steps+spinCost
			picker.demote()
		}
		for _, kind := range kindsOf(m.Findings, ending) {
			s.offer(kind, run)
		}
		if ending != nil {
			s.NoteEnding(ending)
			p.finish(run, 0)
			return
		}
		tidy.after(m)
	}
	if p.length = min(2*p.length, longestSample); m.Abandoned()&m.Accountable() != 0 {
		s.offer(blockedKind(m.Returned()), run)
	}
	// Where some runs end and others do not, the endless ones must not take all the steps.
	if p.longest > 0 {
		p.length = min(p.length, 8*p.longest+2_000)
	}
}

func (p *sampler) finish(run *Schedule, blocked machine.Set) {
	if p.longest = max(p.longest, len(run.Moves)); blocked != 0 {
		p.s.offer(blockedKind(p.m.Returned()), run)
	}
}

type picker struct {
	random           *rand.Rand
	redraw, stalling float64
	// priorities and blocked are by goroutine number; blocked has the turn in which it was last found so.
	priorities []float64
	blocked    []int
	turn       int
	streak     int
	last       int
}

// demote lets all others go before the goroutine that ran last, which may be spinning.
func (p *picker) demote() {
	if p.last < len(p.priorities) {
		p.priorities[p.last] = -float64(p.turn)
	}
}

func (p *picker) pick(m *machine.Machine) (machine.Move, bool) {
	if p.turn++; p.random.Float64() < p.stalling && m.CanStall() && m.HasDeadline() {
		moves := m.Moves()
		for moves[0].Slot >= 0 {
			moves = moves[1:]
		}
		return moves[p.random.IntN(len(moves))], true
	}
	for {
		best, id := -1, 0
		for slot := range m.Slots() {
			other := m.ID(slot)
			for len(p.priorities) <= other {
				p.priorities, p.blocked = append(p.priorities, p.random.Float64()), append(p.blocked, 0)
			}
			if p.blocked[other] != p.turn && (best < 0 || p.priorities[other] > p.priorities[id]) && m.MayMove(slot) {
				best, id = slot, other
			}
		}
		if best < 0 {
			moves := m.Moves()
			if len(moves) == 0 {
				return machine.Move{}, false
			}
			return moves[0], true
		}
		moves := m.MovesOf(best)
		if p.blocked[id] = p.turn; len(moves) == 0 {
			continue
		}
		if p.streak++; id != p.last {
			p.streak, p.last = 0, id
		}
		if p.random.Float64() < p.redraw {
			p.priorities[id] = p.random.Float64()
		} else if p.streak > 0 && p.streak%1_000 == 0 {
			p.demote()
		}
		return moves[p.random.IntN(len(moves))], true
	}
}
