package engine

import (
	"maps"
	"slices"
	"sync"

	"go2pins/machine"
)

// examineEdges reports what the last level showed for the first time.
func (s *Search) examineEdges(x *exploration) {
	problems := map[machine.Ending]bool{}
	for _, w := range x.workers {
		maps.Copy(problems, w.problems)
		clear(w.problems)
	}
	for _, problem := range sortedEndings(problems) {
		s.NoteEnding(&problem)
	}
	for _, kind := range builtInKinds {
		if !x.examined[kind] && s.wants(kind) && slices.ContainsFunc(x.workers, func(w *worker) bool { return w.sightings[kind] }) {
			x.examined[kind] = true
			s.Confirm(kind, x.schedule(x.pathToFirst(kind), nil, nil))
		}
	}
}

// pathToFirst prefers a way without stalls, which is easier to believe.
func (x *exploration) pathToFirst(kind Kind) (way []arc) {
	for _, withStalls := range []bool{false, true} {
		d, end := x.asDigraph(withStalls), uint32(0)
		if kind == Deadlock || kind == Leak {
			way, end = d.pathTo(root, nil, func(n node) bool {
				number, edges := x.read(n, nil)
				l := &x.labels.values[number]
				return len(edges) == 0 && l.accountable != 0 && blockedKind(l.returned) == kind
			})
		} else {
			way = d.path(root, nil, func(a *arc) bool {
				k := a.kind
				return kind == Race && k.race || kind == TestFailure && k.fails || kind == Panic && k.ends && k.ending == machine.Panic
			})
		}
		if way != nil || end != 0 {
			break
		}
	}
	return way
}

// cycles is what the strongly connected components of the graph show.
type cycles struct {
	x      *exploration
	d      digraph
	mutex  sync.Mutex
	inside vertexSet
	// suspects has, for each kind, the components that show it.
	suspects map[Kind][][]uint32
	spinning [][]uint32
	crowded  bool
}

// examineCycles looks for violations that are endless runs. It reports whether the exploration must start again.
func (s *Search) examineCycles(x *exploration) (again bool) {
	// When the time is up, a last look at a small graph is still worth its cost.
	stop := func() bool { return s.isStopped() && x.states > 2_000_000 }
	c := &cycles{x: x, d: x.asDigraph(false), inside: newVertexSet(len(x.starts)), suspects: map[Kind][][]uint32{}}
	team := crew{min(max(s.Threads, 1), 16), stop}
	x.withoutStalls().components(team, c.candidates(team), func() func([]uint32) { return c.classify })
	maps.DeleteFunc(c.suspects, func(kind Kind, _ [][]uint32) bool { return !s.wants(kind) || s.found[kind] != nil })
	if x.isCutShort = x.isCutShort || stop(); !x.isCutShort && x.options.Symmetric && len(c.suspects)+len(c.spinning) > 0 {
		// Under symmetry a slot does not mean the same goroutine all the way round a cycle.
		s.Options.Symmetric = false
		return true
	}
	if x.options.Symmetric {
		return false
	}
	if c.crowded {
		s.giveUp("budget", "an endless run has more than 63 goroutines", nil)
	}
	for _, kind := range builtInKinds {
		if len(c.suspects[kind]) > 0 {
			s.Confirm(kind, c.lasso(kind))
		}
	}
	if len(c.spinning) > 0 && !x.isCutShort {
		c.letTimePass()
		return true
	}
	for i, a := range s.Automata {
		// A graph that rests on too little knowledge may skip the very state that satisfies a formula.
		if s.accepted[i] == nil && x.outdatedAt < 0 && !stop() {
			s.accepted[i] = x.acceptedRun(a, team)
		}
	}
	x.isCutShort = x.isCutShort || stop()
	return false
}

// candidates are the nodes that can lie in a component that classify acts on. Outside a running test that is a closed
// one, which has every edge of its nodes. So a node is in none if all who are accountable run there and no clock is stuck.
// What is left of its component is not closed, and is passed over too.
func (c *cycles) candidates(team crew) vertexSet {
	x, all := c.x, c.x.expanded()
	hasDeadlines := slices.ContainsFunc(x.labels.values, func(l label) bool { return l.hasDeadline })
	team.sweep(all, func() func(node) {
		var edges []edge
		return func(n node) {
			l := x.label(n)
			if l.running || l.returned && x.options.Symmetric || l.accountable&machine.Crowd != 0 {
				return
			}
			idle, isStuck := l.accountable, hasDeadlines
			_, edges = x.read(n, edges)
			for _, e := range edges {
				if !e.kind.isStall() {
					idle, isStuck = idle&^e.kind.ran, isStuck && !e.kind.isClock()
				}
			}
			if idle == 0 && !isStuck {
				all.remove(n)
			}
		}
	})
	return all
}

// summary is what happens inside a component.
type summary struct {
	// closed says that no edge leaves it.
	closed, hasDeadline, timePasses bool
	ran, moved, accountable         machine.Set
}

func (c *cycles) summarize(members []uint32) summary {
	sum := summary{closed: true, accountable: ^machine.Set(0)}
	var edges []edge
	for _, n := range members {
		var number uint32
		number, edges = c.x.read(n, edges)
		l := &c.x.labels.values[number]
		sum.accountable &= l.accountable
		sum.hasDeadline = sum.hasDeadline || l.hasDeadline
		for _, e := range edges {
			if c.inside.has(e.target) {
				sum.ran, sum.moved = sum.ran|e.kind.ran, sum.moved|e.kind.movers
				sum.timePasses = sum.timePasses || e.kind.isClock()
			} else if !e.kind.isStall() {
				sum.closed = false
			}
		}
	}
	return sum
}

// A goroutine is blocked for ever where no way leads to a state in which it runs: in a closed component.
func (c *cycles) classify(members []uint32) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.inside.set(members, true)
	sum, l := c.summarize(members), c.x.label(members[0])
	c.inside.set(members, false)
	suspect := func(kind Kind, members []uint32) { c.suspects[kind] = append(c.suspects[kind], slices.Clone(members)) }
	switch {
	case sum.hasDeadline && !sum.timePasses:
		if sum.closed {
			c.spinning = append(c.spinning, slices.Clone(members))
		}
	case sum.closed && (sum.accountable&^sum.ran != 0 || l.returned && c.x.options.Symmetric):
		suspect(blockedKind(l.returned), members)
	case sum.closed && sum.accountable&machine.Crowd != 0:
		c.crowded = true
	case l.running && sum.ran&1 != 0 && c.x.options.Symmetric:
		suspect(Livelock, members)
	case l.running && sum.ran&1 != 0:
		c.fairParts(members, func(part []uint32) { suspect(Livelock, part) })
	}
}

// fairParts finds the components within one in which a test can run for ever in real Go. There, a goroutine that can
// run again and again does; a select or random number takes each of its ways in the end; and time passes.
func (c *cycles) fairParts(members []uint32, found func([]uint32)) {
	c.inside.set(members, true)
	sum := c.summarize(members)
	var kept []uint32
	var arcs []arc
	for _, n := range members {
		var staying, leaving machine.Set
		arcs = c.d.arcs(n, arcs[:0])
		starved := false
		for _, a := range arcs {
			if starved = starved || a.kind.movers&^sum.moved != 0; a.kind.isClock() {
				continue
			} else if c.inside.has(a.to) {
				staying |= 1 << min(a.kind.slot, 63)
			} else {
				leaving |= 1 << min(a.kind.slot, 63)
			}
		}
		if !starved && staying&leaving == 0 {
			kept = append(kept, n)
		}
	}
	c.inside.set(members, false)
	if sum.ran&1 == 0 || sum.hasDeadline && !sum.timePasses || len(kept) == 0 {
		return
	} else if len(kept) == len(members) {
		found(members)
		return
	}
	local := make(map[uint32]uint32, len(kept))
	for i, n := range kept {
		local[n] = uint32(i + 1)
	}
	whole, all := c.x.withoutStalls(), newVertexSet(len(kept)+1)
	all.set(slices.Collect(maps.Values(local)), true)
	part := skeleton{len(kept) + 1, func(from uint32, targets []uint32) []uint32 {
		first := len(targets)
		targets = whole.targets(kept[from-1], targets)
		for i, to := range targets[first:] {
			targets[first+i] = local[to]
		}
		return targets
	}}
	part.tarjan(alone.stop, all, make([]uint32, part.size), func(inner []uint32) {
		nodes := make([]uint32, len(inner))
		for i, v := range inner {
			nodes[i] = kept[v-1]
		}
		c.fairParts(nodes, found)
	})
}

// nearest returns the way to the nearest of some components, where it enters it, and that component.
func (c *cycles) nearest(components [][]uint32) (stem []arc, start uint32, members []uint32) {
	all := slices.Concat(components...)
	c.inside.set(all, true)
	if stem, start = c.d.pathTo(root, nil, c.inside.has); start == 0 {
		stem, start = c.x.asDigraph(true).pathTo(root, nil, c.inside.has)
	}
	c.inside.set(all, false)
	return stem, start, components[slices.IndexFunc(components, func(members []uint32) bool { return slices.Contains(members, start) })]
}

// lasso goes round the component so that every goroutine that runs in it does.
func (c *cycles) lasso(kind Kind) *Schedule {
	stem, start, members := c.nearest(c.suspects[kind])
	c.inside.set(members, true)
	defer c.inside.set(members, false)
	sum := c.summarize(members)
	missing := sum.ran
	cycle := c.d.tour(start, c.inside.has, func(a *arc) bool { return a.kind.ran&missing != 0 }, func(a *arc) { missing &^= a.kind.ran })
	run := c.x.schedule(stem, cycle, nil)
	run.Blocked = sum.accountable &^ sum.ran
	return run
}

// letTimePass marks the states of components in which goroutines spin while a deadline is pending. Real time would go
// on there, with no stall. The graph has no contents, so the states are found again by following it.
func (c *cycles) letTimePass() {
	x := c.x
	all := slices.Concat(c.spinning...)
	c.inside.set(all, true)
	m := x.s.Image.New(x.options)
	type pending struct {
		n     node
		state []uint64
	}
	seen, marked := newVertexSet(len(x.starts)), map[machine.Fingerprint]bool{}
	for stack := []pending{{root, x.s.Image.Initial}}; len(stack) > 0 && len(marked) < len(all) && !x.s.isStopped(); {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		m.Load(top.state)
		if c.inside.has(top.n) {
			marked[m.Print()] = m.HasDeadline()
		}
		moves := x.s.MovesIn(m, nil)
		_, edges := x.read(top.n, nil)
		for i, e := range edges {
			if e.target != 0 && !seen.has(e.target) {
				seen.set([]uint32{e.target}, true)
				m.Load(top.state)
				m.Step(moves[i])
				stack = append(stack, pending{e.target, m.Save(nil)})
			}
		}
	}
	maps.Copy(x.s.waits, marked)
}
