// Package preemption is the strategy of a growing bound on preemptions.
package preemption

import (
	"fmt"
	"go2pins/fingerprint"
	"go2pins/machine"
	"go2pins/search"
	"slices"
)

// Bounded searches, depth first, all schedules with no preemption, then all with one, and so on, as Musuvathi and
// Qadeer's CHESS does. To switch away from a goroutine that could go on is a preemption, and so is a stall.
type Bounded struct {
	s       *search.Search
	m       *machine.Machine
	options machine.Options
	// covered is the highest bound that has been exhausted, or -1; limited says that the present one has cut a run.
	covered int
	limited bool
	// seen has, for a state and the goroutine that ran last, the most preemptions that were left there.
	seen  map[fingerprint.Fingerprint]int8
	stack []visit
	words int64
	steps int64
	state []uint64
}

type visit struct {
	state []uint64
	moves []machine.Move
	// last is the slot of the goroutine that ran last, if it can go on, or -1.
	last int32
	left int8
	next int
}

const bytesPerSeen = 48

func New(s *search.Search) *Bounded {
	b := &Bounded{s: s, m: s.Image.New(s.Options), covered: -1}
	b.restart()
	return b
}

func (b *Bounded) restart() {
	b.options = b.s.Snapshot()
	b.m.Configure(b.options)
	b.seen, b.stack, b.words, b.limited = map[fingerprint.Fingerprint]int8{}, nil, 0, false
	b.enter(b.s.Image.Initial, -1, int8(b.covered+1))
}

func (b *Bounded) Steps() int64 { return b.steps }

func (b *Bounded) Coverage() string {
	switch b.covered {
	case -1:
		return ""
	case 0:
		return "every schedule with no preemption"
	case 1:
		return "every schedule with up to 1 preemption"
	}
	return fmt.Sprintf("every schedule with up to %d preemptions", b.covered)
}

// isOver reports that it has nothing more to add, or no room to.
func (b *Bounded) isOver() bool {
	return len(b.stack) == 0 || int64(len(b.seen))*bytesPerSeen+8*b.words > b.s.Bytes/8
}

// Spend searches until total steps have been made.
func (b *Bounded) Spend(total int64) {
	for b.steps < total && !b.isOver() && !b.s.IsStopped() && !b.s.ExhaustOnly {
		if b.step(); len(b.stack) > 0 {
			continue
		}
		b.s.Learn(search.LessonsOf(b.m))
		if b.options.Knowledge.Clone().Merge(b.s.Options.Knowledge) {
			b.covered = -1
		} else if b.covered++; !b.limited || b.covered == 100 {
			break
		}
		b.restart()
	}
}

func (b *Bounded) step() {
	top := &b.stack[len(b.stack)-1]
	if top.next == len(top.moves) {
		b.words -= int64(len(top.state))
		b.stack = b.stack[:len(b.stack)-1]
		return
	}
	move, left := top.moves[top.next], top.left
	top.next++
	if move.Slot == machine.Stall || top.last >= 0 && move.Slot != top.last && move.Partner != top.last {
		if left--; left < 0 {
			b.limited = true
			return
		}
	}
	b.m.Load(top.state)
	ending := b.m.Step(move)
	if b.steps += 1 + int64(len(top.state)/128) + b.m.Effort; b.m.Spun {
		b.steps += search.SpinCost
	}
	for _, symptom := range search.SymptomsOf(b.m.Findings, ending) {
		b.offer(symptom)
	}
	if ending != nil {
		b.s.NoteEnding(ending)
		return
	}
	b.state = b.m.Save(b.state)
	b.enter(b.state, b.m.SavedSlot(move.Slot), left)
}

func (b *Bounded) enter(state []uint64, last int32, left int8) {
	b.m.Load(state)
	moves := b.s.MovesIn(b.m, nil)
	if len(moves) == 0 && b.m.Accountable() != 0 {
		b.offer(search.BlockedSymptom(b.m))
	}
	if !slices.ContainsFunc(moves, func(move machine.Move) bool { return move.Slot == last || move.Partner == last }) {
		last = -1
	}
	key := fingerprint.Hash(state)
	key.High += uint64(last)
	if before, ok := b.seen[key]; !ok || before < left {
		b.seen[key], b.words = left, b.words+int64(len(state))
		b.stack = append(b.stack, visit{slices.Clone(state), moves, last, left, 0})
	}
}

func (b *Bounded) offer(symptom search.Symptom) {
	if b.s.IsNew(symptom) {
		indexes := make([]int, len(b.stack))
		for i, v := range b.stack {
			indexes[i] = v.next - 1
		}
		b.s.Offer(symptom, b.s.ScheduleOf(b.options, indexes, 0))
	}
}
