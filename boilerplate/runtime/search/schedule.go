package search

import (
	"go2pins/fingerprint"
	"go2pins/graph"
	"go2pins/machine"
	"go2pins/wire"
	"slices"
)

// Schedule is a run that can be repeated. Its moves name goroutines by number and not by slot, so that some can be
// left out or moved.
type Schedule struct {
	Options machine.Options
	// Normalized says that the state is saved and loaded after every step, as in an exploration.
	Normalized bool
	Moves      []machine.Move
	// Loop is the number of moves at the end that repeat for ever.
	Loop int
	// Blocked are the goroutines that never run in the loop.
	Blocked machine.Set
	// atoms are those whose changes are shown.
	atoms []int
}

func Identify(m *machine.Machine, move machine.Move) machine.Move {
	if move.Slot >= 0 {
		move.Slot = int32(m.ID(int(move.Slot)))
	}
	if move.Partner >= 0 {
		move.Partner = int32(m.ID(int(move.Partner)))
	}
	return move
}

// locate undoes identify. It fails if the move is not possible.
func locate(m *machine.Machine, wanted machine.Move) (machine.Move, bool) {
	if wanted.Slot == machine.Wait {
		return wanted, m.HasDeadline()
	}
	if wanted.IsJump() {
		return wanted, slices.ContainsFunc(m.Moves(), machine.Move.IsJump)
	}
	for _, all := range []bool{false, true} {
		var moves []machine.Move
		for slot := 0; slot < m.Slots() && len(moves) == 0 && !all; slot++ {
			if m.ID(slot) == int(wanted.Slot) {
				moves = m.MovesOf(slot)
			}
		}
		if all {
			moves = m.Moves()
		}
		for _, move := range moves {
			if Identify(m, move) == wanted {
				return move, true
			}
		}
	}
	return wanted, false
}

// outcome is what playing a schedule showed.
type outcome struct {
	// made lists the moves that were possible, up to the violation.
	made    []machine.Move
	shown   bool
	finding machine.Finding
	ending  *machine.Ending
	// passed lists the symptoms that were not the one sought.
	passed []Symptom
}

// play makes those moves of a run that are possible, until a symptom shows.
func (s *Search) play(m *machine.Machine, sought Symptom, run *Schedule, before func(index int)) (o outcome) {
	kind := sought.Kind
	shows := func(symptom Symptom) bool {
		if !sought.covers(symptom) && !slices.Contains(o.passed, symptom) {
			o.passed = append(o.passed, symptom)
		}
		return sought.covers(symptom)
	}
	var tidy Tidier
	var loopStart fingerprint.Fingerprint
	state := s.Image.Initial
	for i, wanted := range run.Moves {
		if before(i); run.Loop > 0 && i == len(run.Moves)-run.Loop {
			loopStart = fingerprint.Hash(state)
		}
		move, ok := locate(m, wanted)
		if !ok {
			continue
		}
		o.made, o.ending = append(o.made, wanted), m.Step(move)
		for _, o.finding = range m.Findings {
			if race := o.finding.Race; (race == nil || race[0].Goroutine != 0) && shows(symptomOf(o.finding)) {
				o.shown = true
				return o
			}
		}
		if o.ending != nil {
			o.shown = kind == wire.KindFormula || slices.ContainsFunc(SymptomsOf(nil, o.ending), shows)
			return o
		}
		if run.Normalized {
			state = m.Normalize()
		} else {
			tidy.After(m)
		}
	}
	before(len(run.Moves))
	switch whole := len(o.made) == len(run.Moves); {
	case run.Loop > 0:
		o.shown = whole && fingerprint.Hash(state) == loopStart
	case kind == wire.KindFormula:
		o.shown = whole
	case kind == BlockedKind(m.Returned()):
		o.shown = (m.Accountable() != 0 && len(m.Moves()) == 0 || m.Abandoned()&m.Accountable() != 0) && shows(BlockedSymptom(m))
	}
	return o
}

// symptomsAlong lists those of a kind that a run shows. It is never empty, so that a replay can say that there is none.
func (s *Search) symptomsAlong(kind wire.Kind, run *Schedule) []Symptom {
	options := run.Options
	options.Stop = nil
	m := s.Image.New(options)
	m.WatchRaces()
	o := s.play(m, Symptom{}, run, func(int) {})
	all := slices.DeleteFunc(o.passed, func(symptom Symptom) bool { return symptom.Kind != kind })
	// The last is what the run was offered for. An earlier one matters only if it is new.
	last := len(all) - 1
	switch {
	case last >= 0:
		return append(slices.DeleteFunc(slices.Clone(all[:last]), func(symptom Symptom) bool { return s.offered[symptom] }), all[last])
	case kind == BlockedKind(m.Returned()) && run.Loop == 0 && len(m.Moves()) == 0:
		return []Symptom{BlockedSymptom(m)}
	}
	return []Symptom{{Kind: kind}}
}

// ScheduleOf turns the indexes of edges into a schedule whose last loop moves repeat.
func (s *Search) ScheduleOf(options machine.Options, indexes []int, loop int) *Schedule {
	options.Stop = nil
	run := &Schedule{Options: options, Normalized: true, Loop: loop}
	m := s.Image.New(options)
	for _, index := range indexes {
		move := s.MovesIn(m, nil)[index]
		run.Moves = append(run.Moves, Identify(m, move))
		if m.Step(move) != nil {
			break
		}
		m.Normalize()
	}
	return run
}

// ScheduleAlong is ScheduleOf for a way through a graph.
func (s *Search) ScheduleAlong(options machine.Options, stem, cycle []graph.Arc) *Schedule {
	indexes := func(way []graph.Arc) (all []int) {
		for _, a := range way {
			if a.Move >= 0 {
				all = append(all, int(a.Move))
			}
		}
		return all
	}
	return s.ScheduleOf(options, append(indexes(stem), indexes(cycle)...), len(indexes(cycle)))
}

// Tidier collects garbage on a long run, at moments that depend on the run alone.
type Tidier struct{ limit int }

// After reports whether it has collected. It always does after a long step, so that a checkpoint can be taken there.
func (t *Tidier) After(m *machine.Machine) bool {
	isDue := m.Allocated() > t.limit || m.Effort >= SpinCost
	if isDue {
		m.Compact()
		t.limit = 3*m.Allocated() + 1<<14
	}
	return isDue
}
