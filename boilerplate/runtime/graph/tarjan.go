package graph

// tarjan is components on one thread, in Pearce's variant of Tarjan's algorithm, which needs one number a vertex. Those
// of the vertices among which it searches must be 0, and it touches no others.
func (k skeleton) tarjan(stop func() bool, among VertexSet, rank []uint32, visit func(members []uint32)) {
	type frame struct {
		vertex, targets uint32
		isRoot, loops   bool
	}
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
				isOpen := among.Has(to)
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
			among.Set(open[first:], false)
			if first < len(open)-1 || f.loops {
				visit(open[first:])
			}
			open = open[:first]
		}
	}
}
