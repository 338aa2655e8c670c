package engine

import (
	"slices"

	"go2pins/machine"
)

// arc is an edge of the graph or of its product with an automaton.
type arc struct {
	to uint32
	// move is the index of the edge among its node's, or -1 where a finished run repeats its last state.
	move int32
	kind *edgeKind
	// marks are the acceptance sets that the arc is in; treated, the goroutines to which it is fair.
	marks   uint64
	treated machine.Set
	timely  bool
}

// digraph has the vertices 1 to size-1. An arc to vertex 0 leads nowhere.
type digraph struct {
	size int
	arcs func(from uint32, buffer []arc) []arc
}

func (g *graph) asDigraph(withStalls bool) digraph {
	var edges []edge
	return digraph{len(g.starts), func(from uint32, arcs []arc) []arc {
		_, edges = g.read(from, edges)
		for i, e := range edges {
			if withStalls || !e.kind.isStall() {
				arcs = append(arcs, arc{to: e.target, move: int32(i), kind: e.kind})
			}
		}
		return arcs
	}}
}

// path finds a shortest way to a wanted arc through vertices that are allowed, and of those the first in the order
// of the moves. It returns nil if there is none.
func (d digraph) path(from uint32, allowed func(uint32) bool, wanted func(*arc) bool) []arc {
	parents := make([]uint32, d.size)
	parents[from] = from
	var arcs []arc
	for queue := []uint32{from}; len(queue) > 0; queue = queue[1:] {
		arcs = d.arcs(queue[0], arcs[:0])
		for _, a := range arcs {
			if allowed != nil && !allowed(a.to) {
				continue
			}
			if wanted(&a) {
				way := []arc{a}
				for at := queue[0]; at != from; at = parents[at] {
					arcs = d.arcs(parents[at], arcs[:0])
					way = append(way, arcs[slices.IndexFunc(arcs, func(a arc) bool { return a.to == at })])
				}
				slices.Reverse(way)
				return way
			}
			if a.to != 0 && parents[a.to] == 0 {
				parents[a.to], queue = queue[0], append(queue, a.to)
			}
		}
	}
	return nil
}

// pathTo is path for a wanted vertex, which it also returns; or 0.
func (d digraph) pathTo(from uint32, allowed, wanted func(uint32) bool) ([]arc, uint32) {
	if wanted(from) {
		return nil, from
	}
	way := d.path(from, allowed, func(a *arc) bool { return a.to != 0 && wanted(a.to) })
	if way == nil {
		return nil, 0
	}
	return way, way[len(way)-1].to
}

// tour is a cycle from start, inside a component, with an arc for as long as one is needed. take tells of each.
func (d digraph) tour(start uint32, inside func(uint32) bool, needed func(*arc) bool, take func(*arc)) []arc {
	var cycle []arc
	for at := start; ; at = cycle[len(cycle)-1].to {
		way := d.path(at, inside, needed)
		if way == nil && (at != start || len(cycle) == 0) {
			return append(cycle, d.path(at, inside, func(a *arc) bool { return a.to == start })...)
		} else if way == nil {
			return cycle
		}
		for i := range way {
			take(&way[i])
		}
		cycle = append(cycle, way...)
	}
}

// ScheduleOf turns the indexes of edges into a schedule whose last loop moves repeat. visit sees each state.
func (s *Search) ScheduleOf(options machine.Options, indexes []int, loop int, visit func([]uint64)) *Schedule {
	options.Stop = nil
	run := &Schedule{Options: options, Normalized: true, Loop: loop}
	m := s.Image.New(options)
	for _, index := range indexes {
		move := s.MovesIn(m, nil)[index]
		run.Moves = append(run.Moves, identify(m, move))
		if m.Step(move) != nil {
			break
		}
		if state := m.Normalize(); visit != nil {
			visit(state)
		}
	}
	return run
}

func (x *exploration) schedule(stem, cycle []arc, visit func([]uint64)) *Schedule {
	indexes := func(way []arc) (all []int) {
		for _, a := range way {
			if a.move >= 0 {
				all = append(all, int(a.move))
			}
		}
		return all
	}
	return x.s.ScheduleOf(x.options, append(indexes(stem), indexes(cycle)...), len(indexes(cycle)), visit)
}
