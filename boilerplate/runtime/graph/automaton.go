package graph

import (
	"go2pins/wire"
	"slices"
)

// Atoms lists those that an automaton reads.
func Atoms(a *wire.Automaton) (all []int) {
	for _, e := range a.Edges {
		all = slices.Concat(all, e.Positive, e.Negative)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// Sinks marks the states from which every run is accepted.
func Sinks(a *wire.Automaton) []bool {
	sinks := make([]bool, a.States)
	for _, e := range a.Edges {
		if e.From == e.To && len(e.Positive)+len(e.Negative) == 0 && len(e.Marks) == a.Sets {
			sinks[e.From] = true
		}
	}
	return sinks
}

// Recurring marks the states, other than sinks, that lie in a component with edges of all sets. An automaton without
// any accepts only by reaching a sink, so it needs no search for cycles.
func Recurring(a *wire.Automaton) []bool {
	leaving := make([][]wire.Edge, a.States)
	for _, e := range a.Edges {
		leaving[e.From] = append(leaving[e.From], e)
	}
	k := skeleton{a.States + 1, func(from uint32, targets []uint32) []uint32 {
		for _, e := range leaving[from-1] {
			targets = append(targets, uint32(e.To+1))
		}
		return targets
	}}
	recurring, sinks, inside := make([]bool, a.States), Sinks(a), NewVertexSet(k.size)
	k.tarjan(alone.Stop, k.reached(alone, 1, nil), make([]uint32, k.size), func(members []uint32) {
		inside.Set(members, true)
		marks := map[int]bool{}
		for _, v := range members {
			for _, e := range leaving[v-1] {
				for _, mark := range e.Marks {
					if inside.Has(uint32(e.To + 1)) {
						marks[mark] = true
					}
				}
			}
		}
		inside.Set(members, false)
		for _, v := range members {
			recurring[v-1] = len(marks) == a.Sets && !sinks[v-1]
		}
	})
	return recurring
}
