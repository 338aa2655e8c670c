// Package stubborn is the strategy of partial-order reduction: it proves an entry without trying every order of steps
// that commute. It is not for endless runs or formulae, which need every order for their fairness. At the first cycle
// it retires, and leaves the entry to the exhaustive strategy.
//
// The search is depth first. In each state it follows only the moves of a stubborn set of goroutines (Valmari): one
// that no run of the others can affect. What the others will do is not guessed from the code. It is read off the runs
// that have been followed from this state, as in the stateful DPOR of Yang et al., by object and by field: see future.
//
// Why that is sound, by induction from the ends of the runs. Suppose that the future of each followed successor covers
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
	"go2pins/wire"
	"slices"
)

type Prover struct {
	s         *search.Search
	m         *machine.Machine
	journal   *machine.Journal
	describer search.Describer
	// changed has, for each class, the parts that a step has changed in a shared object.
	changed []uint64
	sites   []record
	// offered has the wanted ones of the first so many sighted symptoms.
	offered map[search.Symptom]bool
	sighted int

	stack []*visit
	// seen has no future for a state on the stack.
	seen  map[fingerprint.Fingerprint]*future
	spare []*future
	// able counts the goroutines that could move in the finished states, and own those that had to.
	able, own                         int64
	steps, states, transitions, bytes int64
	isOutdated, isRetired, isComplete bool

	row     []uint64
	numbers []int32
}

// keptEvery is the distance between the states that are stored along a stretch without choices.
const keptEvery = 8

func New(s *search.Search) *Prover {
	p := &Prover{s: s, isRetired: s.Options.Observed || s.Options.Unreduced, isOutdated: true, offered: map[search.Symptom]bool{}}
	if !p.isRetired {
		p.m, p.changed, p.sites = s.Image.New(s.Options), make([]uint64, len(s.Model.Classes)), make([]record, len(s.Model.Sites))
		p.journal, p.describer = machine.NewJournal(p.m), search.NewDescriber(s, p.m)
	}
	return p
}

// Steps counts its work in transitions of the exhaustive strategy that take about as long.
func (p *Prover) Steps() int64 { return p.steps }

func (p *Prover) Coverage() string { return "" }

// HasSeenAll reports that every run has been covered.
func (p *Prover) HasSeenAll() bool { return p.isComplete }

func (p *Prover) IsOver() bool { return p.isRetired || p.isComplete }

func (p *Prover) Size() (states, transitions int64) { return p.states, p.transitions }

// Followed is the share of the goroutines that could move whose moves had to be followed.
func (p *Prover) Followed() float64 { return float64(p.own) / float64(max(p.able, 1)) }

func (p *Prover) Spend(total int64) {
	for !p.IsOver() && p.steps < total && !p.s.IsStopped() {
		if p.isOutdated || p.knowsLess() {
			p.restart()
		}
		for len(p.stack) > 0 && !p.isRetired && p.steps < total && !p.s.IsStopped() {
			v := p.stack[len(p.stack)-1]
			if v.move = p.nextMove(v); v.move >= 0 {
				p.follow(v)
			} else if p.isOutdated {
				break
			} else {
				p.leave(v)
			}
		}
		p.s.Learn(p.describer.Lessons())
		p.isRetired = p.isRetired || p.bytes > p.s.Bytes/4
		p.isComplete = len(p.stack) == 0 && !p.isRetired && !p.isOutdated && !p.knowsLess() && !p.s.IsStopped()
	}
	if p.IsOver() {
		p.stack, p.seen, p.spare = nil, nil, nil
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
	options := p.s.Snapshot()
	options.Conflicts, options.Symmetric, options.Unmerged = false, false, true
	p.m.Configure(options)
	p.stack, p.seen, p.isOutdated = p.stack[:0], map[fingerprint.Fingerprint]*future{}, false
	p.states, p.transitions, p.bytes = 0, 0, 0
	v := p.next()
	v.state, v.turns = append(v.state[:0], p.s.Image.Initial...), v.turns[:0]
	p.journal.Load(v.state)
	for slot := range p.m.Slots() {
		v.turns = append(v.turns, int32(slot+1))
	}
	v.print = fingerprint.Hash(v.state)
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

func (v *visit) bytes() int64 { return int64(600 + 16*len(v.state)) }

func (p *Prover) enter(v *visit) {
	m := p.m
	p.journal.Load(v.state)
	p.describer.Enter()
	p.offer()
	p.stack, p.seen[v.print], p.states, p.bytes = append(p.stack, v), nil, p.states+1, p.bytes+v.bytes()
	v.offered, v.moves = len(p.describer.Moves()), p.journal.LateStalls(append(v.moves[:0], p.describer.Moves()...))
	v.causes, v.remedies = p.journal.Waits(v.causes[:0], v.remedies[:0])
	v.contacts, v.future, v.made, v.seed = v.contacts[:0], nil, 0, 0
	for i := range zeroed(&v.isShared, m.Count()-m.ImageSize()) {
		v.isShared[i] = m.IsShared(machine.Ptr(m.ImageSize()+i) << 32)
	}
	zeroed(&v.members, m.Slots()+1)
	for slot := range m.Slots() {
		v.members[slot+1].activity, _ = p.journal.ActivityOf(slot)
	}
	zeroed(&v.isMade, len(v.moves))
	for i, move := range v.moves {
		if move.Slot >= 0 {
			// The end of the run takes the others' moves away and changes nothing else, so they go on as if it never came.
			if _, v.isMade[i] = p.journal.ActivityOf(int(move.Slot)); v.isMade[i] {
				v.move = i
				p.describe(move, p.journal.End(move.Slot))
				continue
			}
		}
		if !v.isIdle(move) {
			v.members[moverOf(move)].canMove = true
		}
		if move.Partner >= 0 {
			v.members[move.Partner+1].canMove = true
		}
	}
	if !slices.ContainsFunc(v.members[1:], func(m member) bool { return m.canMove }) && p.journal.MayLeaveBlocked() {
		p.isRetired = true
	}
	p.chooseSeed(v)
}

func (p *Prover) describe(move machine.Move, ending *machine.Ending) {
	// The journal collects no garbage within a step, so its limits are not the entry's.
	if p.journal.IsBroken || ending != nil && ending.Kind == machine.Budget {
		p.isRetired = true
		return
	}
	p.describer.KindOf(move, ending)
	p.offer()
}

func (p *Prover) follow(v *visit) {
	move := v.moves[v.move]
	p.journal.Load(v.state)
	var ending *machine.Ending
	v.events, ending = p.journal.Step(move, v.events[:0])
	v.isMade[v.move], v.made, p.transitions = true, v.made+1, p.transitions+1
	p.steps += 8 + int64(len(v.state)/8+len(v.events)/2) + 4*p.m.Effort
	if p.m.Spun {
		p.steps += 4 * search.SpinCost
	}
	if p.describe(move, ending); p.isRetired || ending != nil {
		p.isRetired = true
		return
	}
	next := p.next()
	next.state, v.goroutines, v.objects = p.journal.Save(next.state, v.goroutines[:0], v.objects[:0])
	v.events = p.journal.AppendLostTimers(v.events, move)
	p.noteEvents(v)
	next.print = fingerprint.Hash(next.state)
	switch known, ok := p.seen[next.print]; {
	case !ok:
		next.turns = p.turnsAfter(v, next.turns[:0])
		p.enter(next)
	case known == nil:
		p.isRetired = true
	default:
		p.absorb(v, p.spareFuture().copyOf(known))
	}
}

// noteEvents adds to the set what a step of its has touched, and whom it has woken.
func (p *Prover) noteEvents(v *visit) {
	for i := range v.events {
		switch e := &v.events[i]; {
		case e.Kind == machine.Resumed:
			v.include(e.Goroutine)
		case e.Kind != machine.Touched || e.Watch == machine.OnlyForRaces:
		case e.Space == machine.Everything:
			v.includeAll()
		default:
			if e.Space == machine.Bytewise && e.Effect != machine.Reads && p.partsOf(e)&^p.changed[e.Class] != 0 {
				p.changed[e.Class] |= p.partsOf(e)
				// Until a state is finished, no read has been left out of a future.
				p.isOutdated = p.isOutdated || len(p.stack) < int(p.states)
			}
			v.contacts = append(v.contacts, e.Contact)
		}
	}
}

func (p *Prover) spareFuture() *future {
	if len(p.spare) == 0 {
		return newFuture()
	}
	f := p.spare[len(p.spare)-1]
	p.spare = p.spare[:len(p.spare)-1]
	return f
}

// absorb takes over the future of the state after a visit's step.
func (p *Prover) absorb(v *visit, f *future) {
	if p.stepBack(f, v); v.future == nil {
		p.adopt(v, f)
	} else {
		v.future.merge(f, &p.row)
		p.steps, f.work, p.spare = p.steps+f.work/16, 0, append(p.spare, f)
	}
}

func (p *Prover) adopt(v *visit, f *future) {
	v.future = f
	for i := range v.causes {
		if e := &v.causes[i]; e.Object == 0 || int(e.Object) < p.m.ImageSize() || v.isShared[int(e.Object)-p.m.ImageSize()] {
			f.addNext(e.Contact, e.Goroutine, &p.row)
		}
	}
}

func (p *Prover) leave(v *visit) {
	if v.future == nil {
		p.adopt(v, newFuture())
	}
	f := v.future
	p.judgeSeed(v)
	p.stack, p.bytes, p.steps, f.work = p.stack[:len(p.stack)-1], p.bytes-v.bytes(), p.steps+f.work/16, 0
	if v.made > 1 || len(p.stack)%keptEvery == 0 {
		f.index()
		p.seen[v.print] = new(future).copyOf(f)
		p.bytes += p.seen[v.print].bytes()
	} else {
		delete(p.seen, v.print)
	}
	if len(p.stack) > 0 {
		p.absorb(p.stack[len(p.stack)-1], f)
	}
}

// suspectRace leaves a race to the strategies that can show it. One that is tolerated needs scheduling points.
func (p *Prover) suspectRace(class machine.ClassID, parts uint64) {
	if p.s.Wants(wire.KindRace) {
		p.isRetired = true
	} else if parts&^p.m.Knowledge[class].Racy != 0 {
		p.m.Learned[class].Racy |= parts
		p.isOutdated = true
	}
}

// offer reports the run on the stack if it shows something new. The proof goes on only if that is to be ignored.
func (p *Prover) offer() {
	sightings := p.describer.Sightings()
	if len(sightings) == p.sighted {
		return
	}
	p.sighted = len(sightings)
	for _, kind := range search.BuiltInKinds {
		for symptom := range sightings {
			if symptom.Kind == kind && !p.offered[symptom] && p.s.Wants(kind) {
				p.offered[symptom] = true
				p.confirm(kind)
			}
		}
	}
}

func (p *Prover) confirm(kind wire.Kind) {
	if slices.ContainsFunc(p.stack, func(v *visit) bool { return v.move >= v.offered }) { // no replay has a late stall
		p.isRetired = true
		return
	}
	run := &search.Schedule{Options: p.m.Options, Normalized: true}
	run.Options.Symmetric, run.Options.Stop = true, nil
	m := p.s.Image.New(run.Options)
	for _, v := range p.stack {
		run.Moves = append(run.Moves, search.Identify(m, v.moves[v.move]))
		if m.Step(v.moves[v.move]) == nil {
			m.Normalize()
		}
	}
	p.s.Confirm(kind, run)
	p.isRetired = p.isRetired || p.s.IsDecided()
}
