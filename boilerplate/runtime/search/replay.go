package search

import (
	"go2pins/machine"
	"go2pins/trace"
	"go2pins/wire"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// tail keeps the end of a program's output.
type tail struct{ data []byte }

const longestOutput = 4 << 10

func (t *tail) Write(data []byte) (int, error) {
	if t.data = append(t.data, data...); len(t.data) > 2*longestOutput {
		t.data = slices.Clone(t.data[len(t.data)-longestOutput:])
	}
	return len(data), nil
}

// atomWatch returns a function that shows the atoms which the last step changed. It evaluates them on a copy.
func (s *Search) atomWatch(kind wire.Kind, run *Schedule, m *machine.Machine, recorder *trace.Recorder) func() {
	if kind != wire.KindFormula {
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

// replay runs a schedule again with a recorder. It returns a finding for each cause of the symptom. If that does not
// show, nothing is reported but that.
func (s *Search) replay(symptom Symptom, run *Schedule) (found []*finding) {
	kind := symptom.Kind
	options, output := run.Options, new(tail)
	options.Stdout, options.Stderr, options.Stop = output, output, nil
	m := s.Image.New(options)
	recorder := trace.Record(m, s.Entry)
	if kind == wire.KindRace {
		recorder.KeepStacks(s.racingSites(symptom, run, options))
	}
	atoms := s.atomWatch(kind, run, m, recorder)
	o := s.play(m, symptom, run, func(index int) {
		if atoms(); run.Loop > 0 && index == len(run.Moves)-run.Loop {
			recorder.StartLoop()
		}
	})
	if !o.shown {
		s.leaveIncomplete(wire.Incomplete{Reason: wire.ReasonUnsupported, Detail: "a possible " + string(kind) + " that go2pins could not replay"})
		return nil
	}
	schedule := s.transcribe(symptom, run, options)
	add := func(v *wire.Violation, function int) {
		v.Schedule = schedule
		v.Output = strings.ToValidUTF8(string(output.data), "\uFFFD")
		found = append(found, &finding{v, symptom, function})
	}
	switch kind {
	case wire.KindRace:
		recorder.EndWithRace(o.finding.Race)
	case wire.KindTestFailure:
		recorder.EndWithFailure(o.finding)
	case wire.KindPanic:
		recorder.EndWithPanic(o.ending)
	case wire.KindDeadlock, wire.KindLeak:
		blocked := run.Blocked
		if run.Loop == 0 {
			blocked = m.Accountable()
		}
		if abandoned := blocked & m.Abandoned(); abandoned != 0 {
			blocked = abandoned
		}
		standstill := recorder.Standstill(blocked)
		for _, root := range standstill.Roots {
			kind := kind
			if standstill.IsLockCycle(root) && s.Wants(wire.KindDeadlock) {
				kind = wire.KindDeadlock
			}
			add(standstill.Violation(kind, root), functionOf(m, root[0]))
		}
		return found
	}
	add(recorder.Violation(kind), 0)
	return found
}

// transcribe plays a run once more, to write it down for real Go.
func (s *Search) transcribe(symptom Symptom, run *Schedule, options machine.Options) *wire.Schedule {
	if symptom.Kind == wire.KindFormula {
		return nil
	}
	options.Stdout, options.Stderr = nil, nil
	racing := map[machine.SiteID]bool{}
	write := func(ordered map[machine.SiteID]bool) wire.Schedule {
		m := s.Image.New(options)
		scheduler := trace.Follow(m, ordered)
		noteRaces := func(int) {
			for _, f := range m.Findings {
				if f.Race != nil {
					racing[f.Race[0].Site], racing[f.Race[1].Site] = true, true
				}
			}
		}
		s.play(m, symptom, run, noteRaces)
		noteRaces(0)
		return scheduler.Schedule()
	}
	// What follows from a race depends on the order of its accesses, also where they were no scheduling points.
	schedule := write(nil)
	if symptom.Kind != wire.KindRace && len(racing) > 0 {
		if exact := write(maps.Clone(racing)); exact.Obstacle == "" {
			return &exact
		}
	}
	return &schedule
}

// racingSites plays a run to learn where its race is, since only there are stacks worth their cost.
func (s *Search) racingSites(symptom Symptom, run *Schedule, options machine.Options) (sites []machine.SiteID) {
	options.Stdout, options.Stderr = nil, nil
	m := s.Image.New(options)
	m.WatchRaces()
	if o := s.play(m, symptom, run, func(int) {}); o.shown {
		sites = append(sites, o.finding.Race[0].Site, o.finding.Race[1].Site)
	}
	return sites
}
