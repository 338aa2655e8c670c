package engine

import (
	"slices"
	"sync"
)

// skeleton is a graph on the vertices 1 to size-1 of which only the targets of the edges matter. targets appends them,
// and may be called by several threads at once. An edge to vertex 0 leads nowhere.
type skeleton struct {
	size    int
	targets func(from uint32, buffer []uint32) []uint32
}

// components calls visit for each strongly connected component that has a cycle, in the graph that some vertices
// induce. It uses them up. The steps are those of Slota et al.'s Multistep, recast for a graph without reverse edges:
// all threads drop what leads to no cycle, which in most tests is everything, and then find most of one component,
// since there is seldom more than one large one. One thread searches the rest, with that core as a single vertex.
func (k skeleton) components(c crew, among vertexSet, visit func(members []uint32)) {
	k.keepEndless(c, among)
	left, pivot := among.count()/2, uint32(0)
	for pivot = range among.all {
		if left--; left < 0 {
			break
		}
	}
	if pivot == 0 || c.stop() {
		return
	}
	core := k.reaching(c, pivot, k.reached(c, pivot, among))
	exits := k.exits(c, core, among)
	for i := range among {
		among[i] &^= core[i]
	}
	if among.add(pivot); core.count() > 1 || slices.Contains(k.targets(pivot, nil), pivot) {
		exits = append(exits, pivot)
	}
	contracted := skeleton{k.size, func(from uint32, targets []uint32) []uint32 {
		if from == pivot {
			return append(targets, exits...)
		}
		first := len(targets)
		targets = k.targets(from, targets)
		for i, to := range targets[first:] {
			if core.has(to) {
				targets[first+i] = pivot
			}
		}
		return targets
	}}
	contracted.tarjan(c.stop, among, func(members []uint32) {
		if slices.Contains(members, pivot) {
			others := slices.DeleteFunc(members, core.has)
			members = append(slices.AppendSeq(make([]uint32, 0, core.count()+len(others)), core.all), others...)
		}
		visit(members)
	})
}

// keepEndless removes the vertices that lead to no cycle. Each thread searches depth first from every vertex that is
// still open. Where two meet they repeat some work, but come to the same result.
func (k skeleton) keepEndless(c crew, among vertexSet) {
	type frame struct{ vertex, targets uint32 }
	endless := newVertexSet(k.size)
	c.sweep(among, func() func(uint32) {
		var path []frame
		var targets []uint32
		onPath := newVertexSet(k.size)
		return func(start uint32) {
			for targets = append(targets[:0], start); len(path) > 0 || len(targets) > 0; {
				if top := len(path) - 1; top >= 0 && len(targets) == int(path[top].targets) {
					among.remove(path[top].vertex)
					onPath.flip(path[top].vertex)
					path = path[:top]
					continue
				}
				next := targets[len(targets)-1]
				if targets = targets[:len(targets)-1]; !among.has(next) {
					continue
				}
				if endless.has(next) || onPath.has(next) {
					for _, f := range path {
						endless.add(f.vertex)
						onPath.flip(f.vertex)
					}
					path = path[:0]
					return
				}
				onPath.flip(next)
				path = append(path, frame{next, uint32(len(targets))})
				targets = k.targets(next, targets)
			}
		}
	})
}

// reached is the set of vertices that can be reached from one, within a set unless that is nil.
func (k skeleton) reached(c crew, start uint32, within vertexSet) vertexSet {
	seen := newVertexSet(k.size)
	seen.add(start)
	var mutex sync.Mutex
	for level, next := []uint32{start}, []uint32(nil); len(level) > 0; level, next = next, level[:0] {
		c.share(len(level), 512, func() func(int, int) {
			var targets, found []uint32
			return func(from, to int) {
				found = found[:0]
				for _, v := range level[from:to] {
					targets = k.targets(v, targets[:0])
					for _, target := range targets {
						if target != 0 && (within == nil || within.has(target)) && seen.add(target) {
							found = append(found, target)
						}
					}
				}
				mutex.Lock()
				next = append(next, found...)
				mutex.Unlock()
			}
		})
	}
	return seen
}

// reaching takes vertices that lead to a goal out of a set that has it, and returns them. It sweeps for as long as
// that finds many, so it may miss some.
func (k skeleton) reaching(c crew, goal uint32, among vertexSet) vertexSet {
	found := newVertexSet(k.size)
	found.add(goal)
	among.remove(goal)
	for sweeps, before := 1, among.count(); before > 0; sweeps++ {
		c.sweep(among, func() func(uint32) {
			var targets []uint32
			return func(v uint32) {
				if targets = k.targets(v, targets[:0]); slices.ContainsFunc(targets, found.has) {
					found.add(v)
					among.remove(v)
				}
			}
		})
		left := among.count()
		if left == before || sweeps > 2 && before-left < before/8 {
			break
		}
		before = left
	}
	return found
}

// exits lists the other vertices among some to which a core leads.
func (k skeleton) exits(c crew, core, among vertexSet) []uint32 {
	found := newVertexSet(k.size)
	c.sweep(core, func() func(uint32) {
		var targets []uint32
		return func(v uint32) {
			targets = k.targets(v, targets[:0])
			for _, to := range targets {
				if among.has(to) && !core.has(to) {
					found.add(to)
				}
			}
		}
	})
	return slices.Collect(found.all)
}

// tarjan is components on one thread, in Pearce's variant of Tarjan's algorithm, which needs one number a vertex.
func (k skeleton) tarjan(stop func() bool, among vertexSet, visit func(members []uint32)) {
	type frame struct {
		vertex, targets uint32
		isRoot, loops   bool
	}
	rank := allocate[uint32](k.size)
	defer free(rank)
	var frames []frame
	var open, targets []uint32
	var count uint32
	enter := func(v uint32) {
		count++
		rank[v] = count
		frames = append(frames, frame{vertex: v, targets: uint32(len(targets)), isRoot: true})
		targets = k.targets(v, targets)
	}
	for start := range among.all {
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
				isOpen := among.has(to)
				if isOpen && rank[to] == 0 {
					enter(to)
					continue
				}
				targets, f.loops = targets[:len(targets)-1], f.loops || to == f.vertex
				if isOpen && rank[to] < rank[f.vertex] {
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
			among.set(open[first:], false)
			if first < len(open)-1 || f.loops {
				visit(open[first:])
			}
			open = open[:first]
		}
	}
}
