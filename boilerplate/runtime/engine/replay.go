package engine

import (
	"slices"
	"strconv"
	"strings"

	"go2pins/machine"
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

func identify(m *machine.Machine, move machine.Move) machine.Move {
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
			if identify(m, move) == wanted {
				return move, true
			}
		}
	}
	return wanted, false
}

func kindsOf(findings []machine.Finding, ending *machine.Ending) (kinds []Kind) {
	for _, f := range findings {
		if f.Race != nil {
			kinds = append(kinds, Race)
		} else {
			kinds = append(kinds, TestFailure)
		}
	}
	if ending != nil && ending.Kind == machine.Panic {
		kinds = append(kinds, Panic)
	}
	return kinds
}

func blockedKind(returned bool) Kind {
	if returned {
		return Leak
	}
	return Deadlock
}

// offer reports the violation that a sampled run has shown, unless its kind is known.
func (s *Search) offer(kind Kind, run *Schedule) {
	if s.found[kind] == nil {
		s.Confirm(kind, run)
	}
}

// Confirm replays a run, and keeps it as the counterexample of a built-in kind if it is the shortest so far.
func (s *Search) Confirm(kind Kind, run *Schedule) {
	if !s.wants(kind) {
		return
	}
	v := s.Replay(kind, s.shorten(kind, run))
	if old := s.found[kind]; v != nil && (old == nil || len(v.Trace) < len(old.Trace)) {
		s.found[kind] = v
	}
}

// outcome is what playing a schedule showed.
type outcome struct {
	// made lists the moves that were possible, up to the violation.
	made    []machine.Move
	shown   bool
	finding machine.Finding
	ending  *machine.Ending
}

// play makes those moves of a run that are possible, until a violation of the kind shows.
func (s *Search) play(m *machine.Machine, kind Kind, run *Schedule, before func(index int)) (o outcome) {
	var tidy tidier
	var loopStart machine.Fingerprint
	state := s.Image.Initial
	for i, wanted := range run.Moves {
		if before(i); run.Loop > 0 && i == len(run.Moves)-run.Loop {
			loopStart = machine.Hash(state)
		}
		move, ok := locate(m, wanted)
		if !ok {
			continue
		}
		o.made, o.ending = append(o.made, wanted), m.Step(move)
		for _, o.finding = range m.Findings {
			if race := o.finding.Race; kind == TestFailure && race == nil || kind == Race && race != nil && race[0].Goroutine != 0 {
				o.shown = true
				return o
			}
		}
		if o.ending != nil {
			o.shown = kind == Formula || kind == Panic && o.ending.Kind == machine.Panic
			return o
		}
		if run.Normalized {
			state = m.Normalize()
		} else {
			tidy.after(m)
		}
	}
	before(len(run.Moves))
	switch whole := len(o.made) == len(run.Moves); {
	case run.Loop > 0:
		o.shown = whole && machine.Hash(state) == loopStart
	case kind == Formula:
		o.shown = whole
	case kind == blockedKind(m.Returned()):
		o.shown = m.Accountable() != 0 && len(m.Moves()) == 0 || m.Abandoned()&m.Accountable() != 0
	}
	return o
}

// tail keeps the end of a program's output.
type tail struct{ data []byte }

const longestOutput = 4 << 10

func (t *tail) Write(data []byte) (int, error) {
	if t.data = append(t.data, data...); len(t.data) > 2*longestOutput {
		t.data = slices.Clone(t.data[len(t.data)-longestOutput:])
	}
	return len(data), nil
}

// Replay runs a schedule again with recording on. If the violation does not show, nothing is reported but that.
func (s *Search) Replay(kind Kind, run *Schedule) *Violation {
	options, output := run.Options, new(tail)
	options.Stdout, options.Stderr, options.Stop = output, output, nil
	m := s.Image.New(options)
	recorder := m.Record(s.Entry)
	v := &Violation{Kind: kind}
	atoms := s.atomWatch(kind, run, m, recorder)
	o := s.play(m, kind, run, func(index int) {
		if atoms(); run.Loop > 0 && index == len(run.Moves)-run.Loop {
			start := recorder.Seal()
			v.LoopStart = &start
		}
	})
	if !o.shown {
		s.giveUp("unsupported", "a possible "+string(kind)+" that go2pins could not replay", nil)
		return nil
	}
	switch kind {
	case Race:
		v.Accesses = recorder.EndWithRace(o.finding.Race)
		v.Location = &v.Accesses[1].Location
	case TestFailure:
		v.Detail, v.Location = o.finding.Message, s.Program.Locate(o.finding.Site)
		for n := len(recorder.Steps); n > 1 && recorder.Steps[n-1].Operation != "fail"; n-- {
			recorder.Steps = recorder.Steps[:n-1]
		}
	case Panic:
		v.Detail, v.Location = o.ending.Message, &recorder.Steps[len(recorder.Steps)-1].Location
	case Deadlock, Leak:
		blocked := run.Blocked
		if run.Loop == 0 {
			blocked = m.Accountable()
		}
		if abandoned := blocked & m.Abandoned(); abandoned != 0 {
			blocked = abandoned
		}
		if v.Waiters = recorder.Waiters(blocked); len(v.Waiters) > 0 {
			v.Location = &v.Waiters[0].Location
		}
	}
	v.Trace, v.Goroutines, v.Output = append([]machine.Step{}, recorder.Steps...), recorder.Actors, strings.ToValidUTF8(string(output.data), "\uFFFD")
	v.finishTrace(m, recorder)
	return v
}

const longestTrace = 2_000

func (v *Violation) finishTrace(m *machine.Machine, recorder *machine.Recorder) {
	if v.LoopStart != nil && *v.LoopStart == len(v.Trace) {
		v.Trace = append(v.Trace, recorder.Spinning(m.Ran))
	}
	// A run that ends in a deadlock or leak ends where the goroutines stand.
	if v.LoopStart == nil {
		for _, w := range slices.Backward(v.Waiters[:min(len(v.Waiters), 8)]) {
			v.Trace = append(v.Trace, machine.Step{Goroutine: w.Goroutine, Location: w.Location, Action: "blocked: " + w.Action, Operation: "wait"})
		}
	}
	if extra := len(v.Trace) - longestTrace; extra > 0 {
		gap := machine.Step{Location: v.Trace[longestTrace/2].Location, Action: strconv.Itoa(extra+1) + " steps are left out", Operation: "other"}
		v.Trace = slices.Replace(v.Trace, longestTrace/2, longestTrace/2+extra+1, gap)
		if v.LoopStart != nil && *v.LoopStart > longestTrace/2 {
			*v.LoopStart = max(*v.LoopStart-extra, longestTrace/2)
		}
	}
	if v.Location == nil && len(v.Trace) > 0 {
		v.Location = &v.Trace[len(v.Trace)-1].Location
		for i, step := range v.Trace {
			if v.Kind == Livelock && i >= *v.LoopStart && step.Goroutine == 1 {
				v.Location = &v.Trace[i].Location
				break
			}
		}
	}
}

// atomWatch returns a function that shows the atoms which the last step changed. It evaluates them on a copy.
func (s *Search) atomWatch(kind Kind, run *Schedule, m *machine.Machine, recorder *machine.Recorder) func() {
	if kind != Formula {
		return func() {}
	}
	other := s.Image.New(run.Options)
	values, start := map[int]bool{}, 0
	return func() {
		state := m.Save(nil)
		for _, atom := range run.atoms {
			other.Load(state)
			value, _ := other.Evaluate(atom)
			if old, known := values[atom]; known && old != value {
				recorder.AddChange(start, s.AtomTexts[atom], strconv.FormatBool(value))
			}
			values[atom] = value
		}
		start = recorder.Seal()
	}
}
