package engine

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"go2pins/machine"
)

// describer says what a machine's states and steps are in the graph, for either back end.
type describer struct {
	s     *Search
	m     *machine.Machine
	moves []machine.Move
	atoms []byte
	// sightings are the kinds of violation that it has seen; problems, the endings that leave a search incomplete.
	sightings     map[Kind]bool
	problems      map[machine.Ending]bool
	hasSeenNoMore bool
}

func newDescriber(s *Search, m *machine.Machine) describer {
	return describer{s: s, m: m, sightings: map[Kind]bool{}, problems: map[machine.Ending]bool{}}
}

// MovesIn lists the moves of a machine's state, in the order of the edges.
func (s *Search) MovesIn(m *machine.Machine, buffer []machine.Move) []machine.Move {
	moves := append(buffer[:0], m.Moves()...)
	if len(s.waits) > 0 && m.HasDeadline() && s.waits[m.Print()] {
		moves = append(moves, machine.Move{Slot: machine.Wait, Partner: -1})
	}
	return moves
}

// enter lists the moves of the current state, and describes it apart from its atoms.
func (d *describer) enter() label {
	m := d.m
	d.moves = d.s.MovesIn(m, d.moves)
	l := label{accountable: m.Accountable(), returned: m.Returned(), hasDeadline: m.HasDeadline()}
	l.running = m.IsTest() && !l.returned
	if len(d.moves) == 0 && l.accountable != 0 {
		d.sightings[blockedKind(l.returned)] = true
	}
	if l.hasDeadline && !d.hasSeenNoMore && m.CannotStall() && d.moves[0].Slot != machine.Tick {
		d.hasSeenNoMore = true
		m.Assume(fmt.Sprintf("no run has more than %d stalls of the clock (see --stalls)", m.Stalls))
	}
	return l
}

func (d *describer) hasAtoms() bool { return len(d.m.Atoms) > 0 && d.m.Observed }

// evaluate leaves the machine in no particular state.
func (d *describer) evaluate() string {
	d.atoms = append(d.atoms[:0], make([]byte, len(d.m.Atoms))...)
	for _, atom := range d.s.usedAtoms {
		value, problem := d.m.Evaluate(atom)
		if value {
			d.atoms[atom] = 1
		}
		if problem != nil && problem.Kind == machine.Panic {
			d.m.Assume(fmt.Sprintf("the atom %q is false where it would panic", d.s.AtomTexts[atom]))
		} else if problem != nil {
			d.problems[*problem], d.atoms[atom] = true, unknown
		}
	}
	return string(d.atoms)
}

// kindOf describes the step that the machine has just made.
func (d *describer) kindOf(move machine.Move, ending *machine.Ending) edgeKind {
	k := edgeKind{ran: d.m.Ran, slot: move.Slot, ends: ending != nil}
	for _, slot := range [...]int32{move.Slot, move.Partner} {
		if slot >= 0 {
			k.movers |= 1 << min(slot, 63)
		}
	}
	for _, kind := range kindsOf(d.m.Findings, ending) {
		k.race, k.fails, d.sightings[kind] = k.race || kind == Race, k.fails || kind == TestFailure, true
	}
	if ending != nil {
		if k.ending = ending.Kind; !k.finishes() {
			d.problems[*ending] = true
		}
	}
	return k
}

func sortedEndings(endings map[machine.Ending]bool) []machine.Ending {
	return slices.SortedFunc(maps.Keys(endings), func(a, b machine.Ending) int {
		return cmp.Or(cmp.Compare(a.Site, b.Site), cmp.Compare(a.Message, b.Message))
	})
}
