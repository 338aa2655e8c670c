package stubborn

import (
	"go2pins/fingerprint"
	"go2pins/machine"
	"math/bits"
	"slices"
)

// Any goroutine that can move is a right start for a set, but the choice decides how many states there are. So the prover
// remembers whom each goroutine has needed in its set at each point of its life. That is only a guess, on which no verdict
// depends.

// cast follows the goroutines along the stack.
type cast struct {
	// roles are by number, and turns lists the numbers with each goroutine just before its parent. So one group is run to
	// its end before the next is touched, and their orders add up and do not multiply.
	roles []role
	turns []int32
	// born counts the goroutines of the run.
	born int32
}

type role struct {
	// key stands for the goroutine's descent and the number of its steps.
	key   uint64
	habit habitID
	// id is its number in a search.Schedule.
	id int32
}

type habitID int32

type habit struct {
	site  machine.SiteID
	known temper
	needs []habitID
	// holder is the goroutine that has this habit in the state with the serial number seen.
	holder int32
	seen   int64
}

type temper uint8

const (
	untried temper = iota
	lone
	conflicting
)

type habits struct {
	all   []habit
	byKey map[uint64]habitID
	// sites stand in for the habits that are untried.
	sites  []struct{ conflicts, forks bool }
	serial int64
}

// From mostHabits on, all that are new at a site share one.
const mostHabits = 1 << 17

func (h *habits) of(key uint64, site machine.SiteID) habitID {
	key += uint64(site)
	id, ok := h.byKey[key]
	if !ok && len(h.all) >= mostHabits {
		key = uint64(site)
		id, ok = h.byKey[key]
	}
	if !ok {
		id, h.all = habitID(len(h.all)), append(h.all, habit{site: site})
		h.byKey[key] = id
	}
	return id
}

func (h *habits) isLone(id habitID) bool {
	own := &h.all[id]
	return own.known == lone || own.known == untried && !h.sites[own.site].conflicts
}

func (h *habits) noteConflict(id habitID) {
	h.all[id].known, h.sites[h.all[id].site].conflicts = conflicting, true
}

func (h *habits) noteNeed(id, other habitID) {
	if own := &h.all[id]; len(own.needs) < 256 && !slices.Contains(own.needs, other) {
		own.needs = append(own.needs, other)
	}
}

func (c *cast) copyOf(other *cast) {
	c.roles, c.turns = append(c.roles[:0], other.roles...), append(c.turns[:0], other.turns...)
	c.born = other.born
}

func later(key, salt uint64) uint64 { return fingerprint.Mix(key+salt, 0xd6e8feb86659fd93) }

func (p *Prover) advanceRole(c *cast, id int32) {
	r, site := &c.roles[id], machine.SiteID(0)
	if id != machine.Clock {
		slot := p.journal.SlotOf(id)
		if slot < 0 {
			return
		}
		site = p.m.PlaceAt(slot)
	}
	r.key = later(r.key, 0x9e3779b97f4a7c15)
	r.habit = p.habits.of(r.key, site)
}

// recast follows a step.
func (p *Prover) recast(c *cast, mover int32, events []machine.Event) {
	for i := range events {
		if e := &events[i]; e.Kind == machine.Forked {
			p.habits.sites[p.habits.all[c.roles[mover].habit].site].forks = true
			c.roles[e.Goroutine].key = later(c.roles[e.Goroutine].key, 1)
			c.born++
			c.roles = append(c.roles, role{key: later(c.roles[e.Goroutine].key, 2), id: c.born})
			c.turns = slices.Insert(c.turns, max(slices.Index(c.turns, e.Goroutine), 0), e.Other)
		}
	}
	if mover == machine.Clock {
		p.advanceRole(c, mover)
	}
	for i := range events {
		if events[i].Kind == machine.Resumed {
			p.advanceRole(c, events[i].Goroutine)
		}
	}
}

// renumber goes over to the numbers of the state that has been saved.
func (p *Prover) renumber(c *cast, old []int32) {
	numbers := zeroed(&p.numbers, len(c.roles))
	p.roles = append(p.roles[:0], c.roles[machine.Clock])
	for slot, id := range old {
		numbers[id], p.roles = int32(slot+1), append(p.roles, c.roles[id])
	}
	c.roles, p.roles = p.roles, c.roles
	for i, id := range c.turns {
		c.turns[i] = numbers[id]
	}
	c.turns = slices.DeleteFunc(c.turns, func(id int32) bool { return id == 0 })
}

// loneMove looks for a goroutine with one move that is expected to conflict with nothing, or else returns the clock.
// None starts others out of turn, since that would only make the states larger.
func (p *Prover) loneMove(c *cast) (int32, machine.Move) {
	isInTurn := true
	for _, id := range c.turns {
		own := c.roles[id].habit
		isWanted := p.habits.isLone(own) && (isInTurn || !p.habits.sites[p.habits.all[own].site].forks)
		if !isWanted && !isInTurn {
			continue
		}
		slot := p.journal.SlotOf(id)
		if slot < 0 || !p.journal.KeepsAllBusy(slot) {
			continue
		}
		move, count := p.journal.FirstMoveOf(slot)
		if isWanted && count == 1 && move.Partner >= 0 {
			_, count = p.journal.FirstMoveOf(int(move.Partner))
			isWanted = p.habits.isLone(c.roles[p.m.ID(int(move.Partner))].habit)
		}
		if isWanted && count == 1 {
			return id, move
		}
		isInTurn = isInTurn && count == 0
	}
	return machine.Clock, machine.Move{}
}

// chooseSeed starts the set, with the machine in the visit's state.
func (p *Prover) chooseSeed(v *visit) {
	canStart := func(id int32) bool {
		return id != machine.Clock && v.members[id].moves > 0 && p.journal.KeepsAllBusy(int(id-1))
	}
	first := slices.IndexFunc(v.cast.turns, canStart)
	if first < 0 {
		v.includeAll()
		return
	}
	seed, _ := p.loneMove(&v.cast)
	if seed == machine.Clock {
		seed = p.leastNeedy(v, v.cast.turns[first], canStart)
	}
	v.contacts = append(v.contacts, contact{everything, seed, seed})
	v.include(seed)
}

// leastNeedy returns the goroutine whose set is expected to have the fewest moves, among those in the set of first.
func (p *Prover) leastNeedy(v *visit, first int32, canStart func(int32) bool) int32 {
	h := &p.habits
	h.serial++
	for id, r := range v.cast.roles {
		h.all[r.habit].holder, h.all[r.habit].seen = int32(id), h.serial
	}
	// The goroutines that are found get the bits of a word, and indexes counts those from 1.
	var found [64]int32
	var needs [64]uint64
	indexes, count := zeroed(&p.numbers, len(v.members)), 1
	found[0], indexes[first] = first, 1
	for i := 0; i < count; i++ {
		needs[i] = 1 << i
		for _, other := range h.all[v.cast.roles[found[i]].habit].needs {
			if h.all[other].seen != h.serial {
				continue
			}
			id := h.all[other].holder
			if indexes[id] == 0 {
				if count == len(found) {
					return first
				}
				found[count], indexes[id], count = id, int32(count+1), count+1
			}
			needs[i] |= 1 << (indexes[id] - 1)
		}
	}
	for through := range count {
		for i := range count {
			if needs[i]>>through&1 != 0 {
				needs[i] |= needs[through]
			}
		}
	}
	best, least := first, int32(-1)
	for i, id := range found[:count] {
		var moves int32
		for rest := needs[i]; rest != 0; rest &= rest - 1 {
			moves += v.members[found[bits.TrailingZeros64(rest)]].moves
		}
		if canStart(id) && (least < 0 || moves < least) {
			best, least = id, moves
		}
	}
	return best
}

// learnHabits follows the last move of a visit.
func (p *Prover) learnHabits(v *visit) {
	h, f, roles := &p.habits, &v.future, v.cast.roles
	members := 0
	for id, m := range v.members {
		if !m.isOwn {
			continue
		}
		switch habit := &h.all[roles[id].habit]; {
		case m.activity == machine.Asleep:
			h.noteNeed(roles[id].habit, roles[machine.Clock].habit)
		case m.moves > 0 && v.isFull:
			habit.known = conflicting
		case m.moves > 0:
			habit.known = max(habit.known, lone)
		}
		members++
	}
	if v.isFull || members == 1 {
		return
	}
	columns, idle := zeroed(&p.numbers, len(v.members)), -1
	for bit, q := range f.predecessors {
		if q.kind == aGoroutine {
			columns[q.index] = int32(bit + 1)
		} else if q.kind == quiescence {
			idle = bit
		}
	}
	// needed has the goroutine that was last found to need each.
	needed := zeroed(&p.needed, len(v.members))
	for c := range v.contacts {
		c := &v.contacts[c]
		mover, partner := roles[c.mover].habit, roles[c.partner].habit
		if mover != partner && needed[c.partner] != c.mover+1 {
			needed[c.partner] = c.mover + 1
			h.noteNeed(mover, partner)
			h.noteNeed(partner, mover)
		}
		for _, found := range f.overlapping(&c.Contact) {
			i, e := int(found), &f.entries[found]
			if !conflicts(&c.Contact, &e.Contact) || f.has(i, int(columns[c.mover]-1)) || f.has(i, int(columns[c.partner]-1)) || f.has(i, idle) {
				continue
			}
			if other := v.cheapestBefore(i); needed[other] != c.mover+1 {
				needed[other] = c.mover + 1
				if h.noteNeed(mover, roles[other].habit); v.members[c.mover].moves > 0 && c.mover != machine.Clock {
					h.noteConflict(mover)
				}
			}
		}
	}
}
