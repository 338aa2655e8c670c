// Package stubborn is the strategy of partial-order reduction: it proves an entry without trying every order of steps
// that commute. It is not for formulae, nor for endless runs that may be violations, which need every order for their
// fairness. There it retires, and leaves the entry to the exhaustive strategy.
//
// The search is depth first. In each state it follows only the moves of a stubborn set of goroutines (Valmari): one
// that no run of the others can affect. What the others will do is not guessed from the code. It is read off the runs
// that have been followed from this state, as in the stateful DPOR of Yang et al., by object and by field: see future.
//
// Why that is sound, by induction on the length of a run. Suppose that the future of each followed successor covers
// all of its runs, and take a run of the other goroutines up to its first step that affects the set. The steps before
// that one commute with each move of the set, so they can also be made after it. There the step makes the same accesses
// up to the conflict, or it is blocked, and what it waits for is in the future too. No member of the set precedes it, so
// widen has found it, and the set was not final. Hence every run can be reordered to start with a move of the set, or to
// have one put before it. That keeps every failure, every final state, every endless run, and what happens before what.
package stubborn

import (
	"go2pins/fingerprint"
	"go2pins/machine"
	"go2pins/search"
	"math"
	"slices"
)

type Prover struct {
	s         *search.Search
	m         *machine.Machine
	journal   *machine.Journal
	describer search.Describer
	habits    habits
	offers

	stack []*visit
	// loaded is the visit whose state the machine is in, or nil.
	loaded                                               *visit
	seen                                                 map[fingerprint.Fingerprint]*record
	pending                                              []pendingState
	steps, states, transitions, lone, words, bytes, room int64
	// deepest is the depth at which the first run has ended, and lowest the least to which the search has come back.
	deepest, lowest                   int
	isOutdated, isRetired, isComplete bool
	whyRetired                        string

	sweep           sweep
	empty           stored
	row             []uint64
	numbers, needed []int32
	roles           []role
	causes          []machine.Event
}

// longestFirstRun bounds the bytes of a run that may never end, such as that of a ticker which reads the clock.
const longestFirstRun = 96 << 20

// The reasons to retire.
const (
	unsuited     = "it is not for formulae or a search without reductions"
	unfollowable = "a step is too long"
	endlessRun   = "a run may go on for ever"
	violation    = "there may be a violation"
	outOfMemory  = "its share of the memory is used up"
)

func New(s *search.Search) *Prover {
	p := &Prover{s: s, room: s.Bytes / 2, isOutdated: true, offers: offers{offered: map[search.Symptom]bool{}}}
	if s.Options.Observed || s.Options.Unreduced {
		p.retire(unsuited)
		return p
	}
	p.m = s.Image.New(s.Options)
	p.journal, p.describer = machine.NewJournal(p.m), search.NewDescriber(s, p.m)
	p.habits.byKey = map[uint64]habitID{}
	zeroed(&p.habits.sites, len(s.Model.Sites))
	return p
}

func (p *Prover) retire(why string) {
	if !p.isRetired {
		p.isRetired, p.whyRetired = true, why
	}
}

// WhyRetired is a clause, or "".
func (p *Prover) WhyRetired() string { return p.whyRetired }

// Steps counts its work in transitions of the exhaustive strategy that take about as long.
func (p *Prover) Steps() int64 { return p.steps }

func (p *Prover) Coverage() string { return "" }

// HasSeenAll reports that every run has been covered.
func (p *Prover) HasSeenAll() bool { return p.isComplete }

func (p *Prover) IsOver() bool { return p.isRetired || p.isComplete }

func (p *Prover) Size() (states, transitions int64) { return p.states, p.transitions }

// LeaveRoom says how much memory other strategies hold.
func (p *Prover) LeaveRoom(bytes int64) { p.room = max(p.s.Bytes*3/4-bytes, p.s.Bytes/8) }

// StateWords is the mean size of the states that it has saved.
func (p *Prover) StateWords() int64 { return p.words / max(p.states, 1) }

// Reduction is the share of its steps that were expected to conflict with nothing.
func (p *Prover) Reduction() float64 { return float64(p.lone+1) / float64(p.transitions+1) }

// IsStraight reports that it has made few steps for each that it has proved, or has yet to come to the end of a run.
func (p *Prover) IsStraight() bool {
	done, all := p.Progress()
	return all == 0 || p.transitions <= int64(all+16*done)
}

// Progress is the number of steps at the end of its first run from which all is proved, and the length of that run.
func (p *Prover) Progress() (done, all int) { return p.deepest - p.lowest, p.deepest }

func (p *Prover) Spend(total int64) {
	for !p.IsOver() && p.steps < total && !p.s.IsStopped() {
		if p.isOutdated || p.knowsLess() {
			p.restart()
		}
		for len(p.stack) > 0 && !p.isRetired && p.steps < total && !p.s.IsStopped() {
			v := p.stack[len(p.stack)-1]
			if !v.isRepeated {
				v.move, v.longestTail = p.nextMove(v), math.MaxInt
			}
			if v.move >= 0 {
				p.follow(v)
			} else if p.isOutdated = p.isOutdated || p.journal.IsOutdated; p.isOutdated {
				break
			} else {
				p.leave(v)
			}
			if p.bytes > p.room {
				p.retire(outOfMemory)
			} else if p.deepest == 0 && p.bytes > longestFirstRun {
				p.retire(endlessRun)
			}
		}
		p.s.Learn(p.describer.Lessons())
		p.isComplete = len(p.stack) == 0 && !p.isRetired && !p.isOutdated && !p.knowsLess() && !p.s.IsStopped()
	}
	if p.IsOver() {
		p.stack, p.seen, p.pending = nil, nil, nil
	}
}

// knowsLess reports that the search has learned of accesses that must be watched, or be steps of their own.
func (p *Prover) knowsLess() bool {
	known := p.m.Knowledge.Clone()
	for class, use := range p.s.Options.Knowledge {
		known[class].Owned = use.Owned
	}
	return known.Merge(p.s.Options.Knowledge)
}

func (p *Prover) restart() {
	p.journal.Configure(p.s.Snapshot())
	p.stack, p.seen, p.pending, p.isOutdated = p.stack[:0], map[fingerprint.Fingerprint]*record{}, nil, false
	p.states, p.transitions, p.lone, p.words, p.bytes, p.deepest, p.lowest = 0, 0, 0, 0, 0, 0, 0
	v := p.next()
	v.state, v.record, v.depth, v.passes = append(v.state[:0], p.s.Image.Initial...), new(record), 0, 0
	p.journal.Load(v.state)
	v.cast = cast{roles: make([]role, p.m.Slots()+1), born: int32(p.m.Slots())}
	for id := range int32(len(v.cast.roles)) {
		if v.cast.roles[id] = (role{uint64(id), p.habits.of(uint64(id), 0), id}); id != machine.Clock {
			v.cast.turns = append(v.cast.turns, id)
		}
	}
	p.seen[fingerprint.Hash(v.state)] = v.record
	p.enter(v)
}

// next returns room for a visit above the stack.
func (p *Prover) next() *visit {
	if depth := len(p.stack); depth < cap(p.stack) && p.stack[:depth+1][depth] != nil {
		return p.stack[:depth+1][depth]
	}
	v := new(visit)
	p.stack = append(p.stack, v)[:len(p.stack)]
	return v
}

func (v *visit) bytes() int64 { return int64(2000 + 24*len(v.state)) }

func (p *Prover) enter(v *visit) {
	m := p.m
	p.journal.Load(v.state)
	v.circuit = circuit{label: p.describer.Enter(), low: noCycle, waiting: len(p.pending), passes: v.passes + 1}
	p.offer()
	p.stack, p.loaded, p.states, p.bytes = append(p.stack, v), v, p.states+1, p.bytes+v.bytes()
	v.record.order, v.record.standing, p.words = p.states, onStack, p.words+int64(len(v.state))
	v.offered, v.moves = len(p.describer.Moves()), p.journal.LateStalls(append(v.moves[:0], p.describer.Moves()...))
	v.remedies, v.contacts, v.path = p.journal.Remedies(v.remedies[:0]), v.contacts[:0], v.path[:0]
	v.imageSize, v.isFull, v.isRepeated = m.ImageSize(), false, false
	v.future.reset()
	for i := range zeroed(&v.isShared, m.Count()-m.ImageSize()) {
		v.isShared[i] = m.IsShared(machine.Ptr(m.ImageSize()+i) << 32)
	}
	zeroed(&v.members, m.Slots()+1)
	for slot := range m.Slots() {
		v.members[slot+1].activity, _ = p.journal.ActivityOf(slot)
	}
	zeroed(&v.isMade, len(v.moves))
	v.future.ends = !slices.ContainsFunc(v.moves, func(move machine.Move) bool { return move.Slot != machine.Stall })
	for i, move := range v.moves {
		if move.Slot >= 0 {
			// The end of the run takes the others' moves away and changes nothing else, so they go on as if it never came.
			if _, v.isMade[i] = p.journal.ActivityOf(int(move.Slot)); v.isMade[i] {
				v.move, v.path, v.future.ends = i, append(v.path[:0], p.identify(&v.cast, move)), true
				p.describe(move, p.journal.End(move.Slot))
				continue
			}
		}
		if !v.isIdle(move) {
			v.members[moverOf(move)].moves++
		}
		if move.Partner >= 0 {
			v.members[move.Partner+1].moves++
		}
	}
	p.chooseSeed(v)
}

func (p *Prover) describe(move machine.Move, ending *machine.Ending) {
	// The journal collects no garbage within a step, so its limits are not the entry's.
	if p.journal.IsBroken || ending != nil && ending.Kind == machine.Budget {
		p.retire(unfollowable)
	} else if ending != nil || len(p.m.Findings) > 0 {
		if ending != nil && ending.Kind == machine.Void && !p.isOutdated {
			p.isOutdated = p.m.Knowledge.Clone().Merge(p.m.Learned)
		}
		p.describer.KindOf(move, ending)
		p.offer()
	}
}

func (p *Prover) follow(v *visit) {
	next := p.next()
	if p.walk(v, next); p.isRetired {
		return
	}
	v.isMade[v.move], v.isRepeated = true, false
	print := fingerprint.Hash(next.state)
	r := p.seen[print]
	if r == nil {
		r, p.bytes = new(record), p.bytes+80
		p.seen[print] = r
	}
	if r.standing == stale {
		next.record, next.depth, next.passes = r, v.depth+len(v.path), 0
		p.renumber(&next.cast, v.goroutines)
		p.enter(next)
		return
	}
	if r.standing != final {
		p.closeCycle(v, r)
	}
	if r.future == nil {
		p.stepBack(&p.empty, v)
	} else {
		p.stepBack(r.future, v)
	}
}

func (p *Prover) leave(v *visit) {
	if v.isFull {
		p.addCauses(v)
	}
	p.learnHabits(v)
	if p.deepest == 0 {
		p.deepest, p.lowest = v.depth, v.depth
	}
	p.stack, p.bytes, p.lowest = p.stack[:len(p.stack)-1], p.bytes-v.bytes(), min(p.lowest, v.depth)
	if !p.settle(v) {
		p.enter(v)
	} else if len(p.stack) > 0 {
		parent := p.stack[len(p.stack)-1]
		if v.low != noCycle {
			p.stayInside(parent, v.low)
			parent.isUnsettled = parent.isUnsettled || v.isUnsettled
		}
		p.stepBack(v.record.future, parent)
	}
}

// addCauses enters what the goroutines wait for. Every run comes to a state whose set is full: at its end, before time
// passes, or on a cycle. An operation that has come about by then has entered as much itself.
func (p *Prover) addCauses(v *visit) {
	if p.loaded != v {
		p.journal.Load(v.state)
	}
	if p.loaded = nil; p.journal.MayLeaveBlocked() {
		p.retire(violation)
	}
	p.causes = p.journal.Causes(p.causes[:0])
	p.sweep.load(&p.empty, new(numbering), len(p.causes))
	p.undoAll(p.causes)
	p.sweep.drain(&v.future, v.isPrivate)
}
