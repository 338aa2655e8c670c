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

// components calls visit for each strongly connected component that has a cycle and is reached from the starts, after
// those that it leads to. This is Pearce's variant of Tarjan's algorithm, which needs one number a vertex.
func (d digraph) components(starts func(func(uint32) bool), stop func() bool, visit func(members []uint32)) {
	const done = ^uint32(0)
	type frame struct {
		vertex, targets uint32
		isRoot, loops   bool
	}
	rank := make([]uint32, d.size)
	var frames []frame
	var open, targets []uint32
	var arcs []arc
	var count uint32
	enter := func(v uint32) {
		count++
		rank[v] = count
		frames = append(frames, frame{vertex: v, targets: uint32(len(targets)), isRoot: true})
		arcs = d.arcs(v, arcs[:0])
		for i := range arcs {
			if to := arcs[i].to; to != 0 && rank[to] != done {
				targets = append(targets, to)
			}
		}
	}
	for start := range starts {
		if rank[start] == 0 {
			enter(start)
		}
		for len(frames) > 0 {
			f := &frames[len(frames)-1]
			if count%(1<<16) == 0 && stop() {
				return
			}
			if len(targets) > int(f.targets) {
				to := targets[len(targets)-1]
				if rank[to] == 0 {
					enter(to)
					continue
				}
				targets, f.loops = targets[:len(targets)-1], f.loops || to == f.vertex
				if rank[to] < rank[f.vertex] {
					rank[f.vertex], f.isRoot = rank[to], false
				}
				continue
			}
			frames, open = frames[:len(frames)-1], append(open, f.vertex)
			if !f.isRoot {
				continue
			}
			first, own := len(open)-1, rank[f.vertex]
			for first > 0 && rank[open[first-1]] >= own {
				first--
			}
			if first < len(open)-1 || f.loops {
				visit(open[first:])
			}
			for _, member := range open[first:] {
				rank[member] = done
			}
			open = open[:first]
		}
	}
}

// vertexSet is a set of vertices.
type vertexSet []uint64

func newVertexSet(size int) vertexSet { return make(vertexSet, size/64+1) }
func (s vertexSet) has(v uint32) bool { return s[v/64]>>(v%64)&1 != 0 }

func (s vertexSet) set(members []uint32, in bool) {
	for _, v := range members {
		if s[v/64] &^= 1 << (v % 64); in {
			s[v/64] |= 1 << (v % 64)
		}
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
