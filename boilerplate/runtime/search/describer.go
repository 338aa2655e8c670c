package search

import (
	"fmt"
	"go2pins/graph"
	"go2pins/machine"
	"go2pins/wire"
	"maps"
	"slices"
)

// Describer says what a machine's states and steps are in the graph, for either back end.
type Describer struct {
	s     *Search
	m     *machine.Machine
	moves []machine.Move
	atoms []byte
	// sightings are the symptoms that it has seen; problems, the endings that leave a search incomplete.
	sightings      map[Symptom]bool
	problems       map[machine.Ending]bool
	panickingAtoms map[int]bool
	hasSeenNoMore  bool
}

func NewDescriber(s *Search, m *machine.Machine) Describer {
	return Describer{s: s, m: m, sightings: map[Symptom]bool{}, problems: map[machine.Ending]bool{}, panickingAtoms: map[int]bool{}}
}

// MovesIn lists the moves of a machine's state, in the order of the edges.
func (s *Search) MovesIn(m *machine.Machine, buffer []machine.Move) []machine.Move {
	moves := append(buffer[:0], m.Moves()...)
	if len(s.waits) > 0 && m.HasDeadline() && s.waits[m.Print()] {
		moves = append(moves, machine.Move{Slot: machine.Wait, Partner: -1})
	}
	return moves
}

// Moves are those of the state that Enter has seen last.
func (d *Describer) Moves() []machine.Move { return d.moves }

// Sightings are the symptoms of its states and steps. Their Places are the Symptom of a label or of a kind of edge.
func (d *Describer) Sightings() map[Symptom]bool { return d.sightings }

func (d *Describer) Lessons() Lessons {
	lessons := LessonsOf(d.m)
	lessons.PanickingAtoms, lessons.Problems = d.panickingAtoms, slices.Collect(maps.Keys(d.problems))
	return lessons
}

// Enter lists the moves of the current state, and describes it apart from its atoms.
func (d *Describer) Enter() graph.Label {
	m := d.m
	d.moves = d.s.MovesIn(m, d.moves)
	l := graph.Label{Accountable: m.Accountable(), Returned: m.Returned(), HasDeadline: m.HasDeadline()}
	l.Running = m.IsTest() && !l.Returned
	if len(d.moves) == 0 && l.Accountable != 0 {
		symptom := BlockedSymptom(m)
		l.Symptom, d.sightings[symptom] = symptom.Places, true
	}
	if l.HasDeadline && d.moves[0].Slot != machine.Tick {
		d.NoteStallBound()
	}
	return l
}

// NoteStallBound is for a state in which a goroutine can run.
func (d *Describer) NoteStallBound() {
	if m := d.m; !d.hasSeenNoMore && m.CannotStall() && m.HasDeadline() {
		d.hasSeenNoMore = true
		m.Assume(fmt.Sprintf("no run has more than %d stalls of the clock (see --stalls)", m.Stalls))
	}
}

func (d *Describer) HasAtoms() bool { return len(d.m.Atoms) > 0 && d.m.Observed }

// Evaluate leaves the machine in no particular state.
func (d *Describer) Evaluate() string {
	d.atoms = append(d.atoms[:0], make([]byte, len(d.m.Atoms))...)
	for _, atom := range d.s.usedAtoms {
		value, problem := d.m.Evaluate(atom)
		if value {
			d.atoms[atom] = 1
		}
		if problem != nil && problem.Kind == machine.Panic {
			d.panickingAtoms[atom] = true
		} else if problem != nil {
			d.problems[*problem], d.atoms[atom] = true, graph.Unknown
		}
	}
	return string(d.atoms)
}

// KindOf describes the step that the machine has just made.
func (d *Describer) KindOf(move machine.Move, ending *machine.Ending) graph.EdgeKind {
	k := graph.EdgeKind{Ran: d.m.Ran, Slot: move.Slot, Stall: move.Slot == machine.Stall, Ends: ending != nil}
	for _, slot := range [...]int32{move.Slot, move.Partner} {
		if slot >= 0 {
			k.Movers |= 1 << min(slot, 63)
		}
	}
	symptoms := SymptomsOf(d.m.Findings, ending)
	for _, symptom := range symptoms {
		k.Race, k.Fails = k.Race || symptom.Kind == wire.KindRace, k.Fails || symptom.Kind == wire.KindTestFailure
		k.Symptom = mix(k.Symptom, symptom.Places)
	}
	for _, symptom := range symptoms {
		d.sightings[Symptom{symptom.Kind, k.Symptom}] = true
	}
	if ending != nil {
		k.Panics = ending.Kind == machine.Panic
		if k.Finishes = k.Panics || ending.Kind == machine.Exit; !k.Finishes {
			d.problems[*ending] = true
		}
	}
	return k
}
