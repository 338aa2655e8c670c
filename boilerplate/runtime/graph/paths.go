package graph

import (
	"slices"
)

// Arc is an edge of the graph or of its product with an automaton.
type Arc struct {
	To uint32
	// Move is the index of the edge among its node's, or -1 where a finished run repeats its last state.
	Move int32
	Kind *EdgeKind
	// marks are the acceptance sets that the arc is in; treated, the goroutines to which it is fair.
	marks   uint64
	treated Set
	timely  bool
}

// Digraph has the vertices 1 to size-1. An arc to vertex 0 leads nowhere.
type Digraph struct {
	size int
	Arcs func(from uint32, buffer []Arc) []Arc
}

func (g *Graph) AsDigraph(withStalls bool) Digraph {
	var edges []Edge
	return Digraph{len(g.starts), func(from uint32, arcs []Arc) []Arc {
		_, edges = g.read(from, edges)
		for i, e := range edges {
			if withStalls || !e.Kind.Stall {
				arcs = append(arcs, Arc{To: e.Target, Move: int32(i), Kind: e.Kind})
			}
		}
		return arcs
	}}
}

// Path finds a shortest way to a wanted arc through vertices that are allowed, and of those the first in the order
// of the moves. It returns nil if there is none.
func (d Digraph) Path(from uint32, allowed func(uint32) bool, wanted func(*Arc) bool) []Arc {
	parents := make([]uint32, d.size)
	parents[from] = from
	var arcs []Arc
	for queue := []uint32{from}; len(queue) > 0; queue = queue[1:] {
		arcs = d.Arcs(queue[0], arcs[:0])
		for _, a := range arcs {
			if allowed != nil && !allowed(a.To) {
				continue
			}
			if wanted(&a) {
				way := []Arc{a}
				for at := queue[0]; at != from; at = parents[at] {
					arcs = d.Arcs(parents[at], arcs[:0])
					way = append(way, arcs[slices.IndexFunc(arcs, func(a Arc) bool { return a.To == at })])
				}
				slices.Reverse(way)
				return way
			}
			if a.To != 0 && parents[a.To] == 0 {
				parents[a.To], queue = queue[0], append(queue, a.To)
			}
		}
	}
	return nil
}

// PathTo is path for a wanted vertex, which it also returns; or 0.
func (d Digraph) PathTo(from uint32, allowed, wanted func(uint32) bool) ([]Arc, uint32) {
	if wanted(from) {
		return nil, from
	}
	way := d.Path(from, allowed, func(a *Arc) bool { return a.To != 0 && wanted(a.To) })
	if way == nil {
		return nil, 0
	}
	return way, way[len(way)-1].To
}

// Tour is a cycle from start, inside a component, with an arc for as long as one is needed. take tells of each.
func (d Digraph) Tour(start uint32, inside func(uint32) bool, needed func(*Arc) bool, take func(*Arc)) []Arc {
	var cycle []Arc
	for at := start; ; at = cycle[len(cycle)-1].To {
		way := d.Path(at, inside, needed)
		if way == nil && (at != start || len(cycle) == 0) {
			return append(cycle, d.Path(at, inside, func(a *Arc) bool { return a.To == start })...)
		} else if way == nil {
			return cycle
		}
		for i := range way {
			take(&way[i])
		}
		cycle = append(cycle, way...)
	}
}
