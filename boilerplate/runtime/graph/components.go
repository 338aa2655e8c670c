package graph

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

// Components finds the strongly connected components that have a cycle, in the graph that some vertices induce. It uses
// them up. Each thread gets from start its own function to visit them with.
//
// The steps are those of Slota et al.'s Multistep, recast for a graph without reverse edges. All threads drop what leads
// to no cycle, which in most tests is everything, and find most of one component, which often is all the rest. That core
// then counts as a single vertex, and what is left is split into a region for each thread.
func (k skeleton) Components(c Crew, among VertexSet, start func() func(members []uint32)) {
	k.keepEndless(c, among)
	pivot := among.median()
	if pivot == 0 || c.Stop() {
		return
	}
	ahead := k.reached(c, pivot, among)
	among.subtract(ahead)
	core := k.reaching(c, pivot, ahead)
	contracted := k.contract(c, core, pivot, ahead)
	ahead.add(pivot)
	regions := contracted.split(c, []VertexSet{ahead, among})
	ranks := allocate[uint32](k.size)
	defer free(ranks)
	c.share(len(regions), 1, func() func(int, int) {
		visit := start()
		return func(region, _ int) {
			contracted.tarjan(c.Stop, regions[region], ranks, func(members []uint32) {
				if slices.Contains(members, pivot) {
					others := slices.DeleteFunc(members, core.Has)
					members = append(slices.AppendSeq(make([]uint32, 0, core.count()+len(others)), core.all), others...)
				}
				visit(members)
			})
		}
	})
}

// contract returns the graph in which pivot stands for all of a core. Of the core's exits, only those to ahead are kept.
func (k skeleton) contract(c Crew, core VertexSet, pivot uint32, ahead VertexSet) skeleton {
	exits := k.exits(c, core, ahead)
	if core.count() > 1 || slices.Contains(k.targets(pivot, nil), pivot) {
		exits = append(exits, pivot)
	}
	return skeleton{k.size, func(from uint32, targets []uint32) []uint32 {
		if from == pivot {
			return append(targets, exits...)
		}
		first := len(targets)
		targets = k.targets(from, targets)
		for i, to := range targets[first:] {
			if core.Has(to) {
				targets[first+i] = pivot
			}
		}
		return targets
	}}
}

// smallestSplit is the number of vertices below which one thread is done before a split would be.
const smallestSplit = 1 << 14

// split divides regions until none is much more than one thread's share, or that has been tried often enough. A component
// lies wholly inside or outside what a vertex reaches, so none is cut. The largest region comes last.
func (k skeleton) split(c Crew, regions []VertexSet) []VertexSet {
	total := 0
	for _, region := range regions {
		total += region.count()
	}
	for {
		slices.SortFunc(regions, func(a, b VertexSet) int { return a.count() - b.count() })
		largest := regions[len(regions)-1]
		if largest.count() <= max(smallestSplit, total*9/8/c.Threads) || len(regions) >= 2*c.Threads {
			return regions
		}
		ahead := k.reached(c, largest.median(), largest)
		largest.subtract(ahead)
		if regions = append(regions, ahead); largest.count() == 0 {
			return regions
		}
	}
}

// keepEndless removes the vertices that lead to no cycle. Each thread searches depth first from every vertex that is
// still open. Where two meet they repeat some work, but come to the same result.
func (k skeleton) keepEndless(c Crew, among VertexSet) {
	type frame struct{ vertex, targets uint32 }
	endless := NewVertexSet(k.size)
	c.Sweep(among, func() func(uint32) {
		var path []frame
		var targets []uint32
		onPath := NewVertexSet(k.size)
		return func(start uint32) {
			for targets = append(targets[:0], start); len(path) > 0 || len(targets) > 0; {
				if top := len(path) - 1; top >= 0 && len(targets) == int(path[top].targets) {
					among.Remove(path[top].vertex)
					onPath.flip(path[top].vertex)
					path = path[:top]
					continue
				}
				next := targets[len(targets)-1]
				if targets = targets[:len(targets)-1]; !among.Has(next) {
					continue
				}
				if endless.Has(next) || onPath.Has(next) {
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
func (k skeleton) reached(c Crew, start uint32, within VertexSet) VertexSet {
	seen := NewVertexSet(k.size)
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
						if target != 0 && (within == nil || within.Has(target)) && seen.add(target) {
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
func (k skeleton) reaching(c Crew, goal uint32, among VertexSet) VertexSet {
	found := NewVertexSet(k.size)
	found.add(goal)
	among.Remove(goal)
	for sweeps, before := 1, among.count(); before > 0; sweeps++ {
		c.Sweep(among, func() func(uint32) {
			var targets []uint32
			return func(v uint32) {
				if targets = k.targets(v, targets[:0]); slices.ContainsFunc(targets, found.Has) {
					found.add(v)
					among.Remove(v)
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

// exits lists the vertices among some others to which a core leads.
func (k skeleton) exits(c Crew, core, among VertexSet) []uint32 {
	found := NewVertexSet(k.size)
	c.Sweep(core, func() func(uint32) {
		var targets []uint32
		return func(v uint32) {
			targets = k.targets(v, targets[:0])
			for _, to := range targets {
				if among.Has(to) {
					found.add(to)
				}
			}
		}
	})
	return slices.Collect(found.all)
}

// Within is components on one thread, for the graph that a few vertices induce.
func (k skeleton) Within(vertices []uint32, visit func(members []uint32)) {
	local, all := make(map[uint32]uint32, len(vertices)), NewVertexSet(len(vertices)+1)
	for i, v := range vertices {
		local[v] = uint32(i + 1)
		all.flip(local[v])
	}
	part := skeleton{len(vertices) + 1, func(from uint32, targets []uint32) []uint32 {
		first := len(targets)
		targets = k.targets(vertices[from-1], targets)
		for i, to := range targets[first:] {
			targets[first+i] = local[to]
		}
		return targets
	}}
	part.tarjan(alone.Stop, all, make([]uint32, part.size), func(inner []uint32) {
		members := make([]uint32, len(inner))
		for i, v := range inner {
			members[i] = vertices[v-1]
		}
		visit(members)
	})
}
