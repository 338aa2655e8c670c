package stubborn

import (
	"go2pins/machine"
	"go2pins/search"
	"go2pins/wire"
	"slices"
)

// offers has the wanted ones of the first so many sighted symptoms.
type offers struct {
	offered map[search.Symptom]bool
	sighted int
}

// suspectRace leaves a race to the strategies that can show it. One that is tolerated needs scheduling points.
func (p *Prover) suspectRace(class machine.ClassID, parts uint64) {
	if p.s.Wants(wire.KindRace) {
		p.retire(violation)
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
		p.retire(violation)
		return
	}
	run := &search.Schedule{Options: p.m.Options, Normalized: true}
	run.Options.Stop = nil
	for _, v := range p.stack {
		run.Moves = append(run.Moves, v.path...)
	}
	if p.s.Confirm(kind, run); p.s.IsDecided() {
		p.retire(violation)
	}
}

// identify is search.Identify for a machine that numbers its goroutines anew at every visit.
func (p *Prover) identify(c *cast, move machine.Move) machine.Move {
	if move = search.Identify(p.m, move); move.Slot >= 0 {
		move.Slot = c.roles[move.Slot].id
	}
	if move.Partner >= 0 {
		move.Partner = c.roles[move.Partner].id
	}
	return move
}
