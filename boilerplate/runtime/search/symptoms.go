package search

import (
	"go2pins/machine"
	"go2pins/wire"
	"slices"
)

// Symptom is what a strategy can see of a violation at little cost. Its causes are known only after a replay, so each
// new symptom is worth one.
type Symptom struct {
	Kind wire.Kind
	// Places is a hash of the sites at fault. 0 stands for any.
	Places uint64
}

func mix(hash, word uint64) uint64 { return (hash^hash>>29+word+1)*0x9e3779b97f4a7c15 | 1 }

func (s Symptom) covers(other Symptom) bool {
	return s.Kind == other.Kind && (s.Places == 0 || s.Places == other.Places)
}

func symptomOf(f machine.Finding) Symptom {
	switch {
	case f.Race == nil:
		return Symptom{wire.KindTestFailure, mix(0, uint64(f.Site))}
	case f.Race[0].Goroutine == 0: // found without clocks, so only the memory is known
		return Symptom{wire.KindRace, mix(1, f.Memory)}
	}
	a, b := uint64(f.Race[0].UserSite), uint64(f.Race[1].UserSite)
	return Symptom{wire.KindRace, mix(mix(0, min(a, b)), max(a, b))}
}

// SymptomsOf lists those of a step.
func SymptomsOf(findings []machine.Finding, ending *machine.Ending) (all []Symptom) {
	for _, f := range findings {
		all = append(all, symptomOf(f))
	}
	if ending != nil && ending.Kind == machine.Panic {
		all = append(all, Symptom{wire.KindPanic, mix(0, uint64(ending.Site))})
	}
	return all
}

// BlockedSymptom is that of a state in which an accountable goroutine is blocked for ever.
func BlockedSymptom(m *machine.Machine) Symptom {
	sites := m.Whereabouts(make([]machine.SiteID, 0, 16))
	slices.Sort(sites)
	hash := mix(0, 0)
	for _, site := range slices.Compact(sites) {
		hash = mix(hash, uint64(site))
	}
	return Symptom{BlockedKind(m.Returned()), hash}
}

func KindsOf(findings []machine.Finding, ending *machine.Ending) (kinds []wire.Kind) {
	for _, symptom := range SymptomsOf(findings, ending) {
		kinds = append(kinds, symptom.Kind)
	}
	return kinds
}

func BlockedKind(returned bool) wire.Kind {
	if returned {
		return wire.KindLeak
	}
	return wire.KindDeadlock
}
