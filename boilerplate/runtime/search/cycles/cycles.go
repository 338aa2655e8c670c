// Package cycles finds the violations that are endless runs, in a graph that either back end has explored.
package cycles

import (
	"go2pins/fingerprint"
	"go2pins/graph"
	"go2pins/machine"
	"go2pins/search"
	"go2pins/wire"
	"maps"
	"slices"
	"sync"
)

// Explored is a graph, and what is known of how it was made.
type Explored struct {
	Graph   *graph.Graph
	Options machine.Options
	// Nodes is one more than the highest, and Bytes is all the memory that the exploration holds.
	States, Nodes, Bytes int64
	// Formulae says that the automata are to be run too.
	Formulae bool
	// IsCutShort says that a limit has been reached. Examine sets it if it is stopped itself.
	IsCutShort bool
}

// cycles is what the strongly connected components of the graph show.
type examination struct {
	s      *search.Search
	x      *Explored
	d      graph.Digraph
	mutex  sync.Mutex
	inside graph.VertexSet
	// suspects has, for each kind, the components that show it.
	suspects map[wire.Kind][][]uint32
	spinning [][]uint32
	crowded  bool
}

// Examine looks for violations that are endless runs. It reports whether the exploration must start again.
func (x *Explored) Examine(s *search.Search) (again bool) {
	// When the time is up, a last look at a small graph is still worth its cost.
	stop := func() bool { return s.IsStopped() && x.States > 2_000_000 }
	c := &examination{s: s, x: x, d: x.Graph.AsDigraph(false), inside: graph.NewVertexSet(x.Graph.Capacity()), suspects: map[wire.Kind][][]uint32{}}
	team := graph.Crew{Threads: min(max(s.Threads, 1), 16), Stop: stop}
	x.Graph.WithoutStalls().Components(team, c.candidates(team), func() func([]uint32) { return c.classify })
	maps.DeleteFunc(c.suspects, func(kind wire.Kind, _ [][]uint32) bool { return !s.Seeks(kind) })
	if x.IsCutShort = x.IsCutShort || stop(); !x.IsCutShort && x.Options.Symmetric && len(c.suspects)+len(c.spinning) > 0 {
		// Under symmetry a slot does not mean the same goroutine all the way round a cycle.
		s.Options.Symmetric = false
		return true
	}
	if x.Options.Symmetric {
		return false
	}
	if c.crowded {
		s.GiveUp(TooManyGoroutines)
	}
	for _, kind := range search.BuiltInKinds {
		if len(c.suspects[kind]) > 0 {
			s.Confirm(kind, c.lasso(kind))
		}
	}
	if len(c.spinning) > 0 && !x.IsCutShort {
		c.letTimePass()
		return true
	}
	for i := range s.Automata {
		if x.Formulae && !s.HasAccepted(i) && !stop() {
			x.seekAccepted(s, i, team)
		}
	}
	x.IsCutShort = x.IsCutShort || stop()
	return false
}

// TooManyGoroutines is why fairness cannot be judged: a set has one bit for all further goroutines.
const TooManyGoroutines = "an endless run has more than 63 goroutines"

func (x *Explored) seekAccepted(s *search.Search, automaton int, team graph.Crew) {
	a := &s.Automata[automaton]
	if !graph.CanMultiply(x.Nodes, a, team, s.Bytes-x.Bytes) {
		s.GiveUp("the memory limit leaves no room to check a formula on all states")
		return
	}
	stem, cycle, found := x.Graph.AcceptedRun(a, uint32(x.Nodes), s.Fairness, team)
	if s.Fairness && slices.ContainsFunc(cycle, func(a graph.Arc) bool { return a.Kind != nil && a.Kind.Movers&machine.Crowd != 0 }) {
		s.GiveUp(TooManyGoroutines)
	} else if found {
		s.Accept(automaton, s.ScheduleAlong(x.Options, stem, cycle))
	}
}

// candidates are the nodes that can lie in a component that classify acts on. Outside a running test that is a closed
// one, which has every edge of its nodes. So a node is in none if all who are accountable run there and no clock is stuck.
// What is left of its component is not closed, and is passed over too.
func (c *examination) candidates(team graph.Crew) graph.VertexSet {
	x, all := c.x, c.x.Graph.Expanded()
	hasDeadlines := x.Graph.HasDeadlines()
	team.Sweep(all, func() func(graph.Node) {
		var edges []graph.Edge
		return func(n graph.Node) {
			l := x.Graph.LabelOf(n)
			if l.Running || l.Returned && x.Options.Symmetric || l.Accountable&machine.Crowd != 0 {
				return
			}
			idle, isStuck := l.Accountable, hasDeadlines
			_, edges = x.Graph.Open(n, edges)
			for _, e := range edges {
				if !e.Kind.Stall {
					idle, isStuck = idle&^e.Kind.Ran, isStuck && !e.Kind.IsClock()
				}
			}
			if idle == 0 && !isStuck {
				all.Remove(n)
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

func (c *examination) summarize(members []uint32) summary {
	sum := summary{closed: true, accountable: ^machine.Set(0)}
	var edges []graph.Edge
	for _, n := range members {
		var l *graph.Label
		l, edges = c.x.Graph.Open(n, edges)
		sum.accountable &= l.Accountable
		sum.hasDeadline = sum.hasDeadline || l.HasDeadline
		for _, e := range edges {
			if c.inside.Has(e.Target) {
				sum.ran, sum.moved = sum.ran|e.Kind.Ran, sum.moved|e.Kind.Movers
				sum.timePasses = sum.timePasses || e.Kind.IsClock()
			} else if !e.Kind.Stall {
				sum.closed = false
			}
		}
	}
	return sum
}

// A goroutine is blocked for ever where no way leads to a state in which it runs: in a closed component.
func (c *examination) classify(members []uint32) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.inside.Set(members, true)
	sum, l := c.summarize(members), c.x.Graph.LabelOf(members[0])
	c.inside.Set(members, false)
	suspect := func(kind wire.Kind, members []uint32) {
		c.suspects[kind] = append(c.suspects[kind], slices.Clone(members))
	}
	switch {
	case sum.hasDeadline && !sum.timePasses:
		if sum.closed {
			c.spinning = append(c.spinning, slices.Clone(members))
		}
	case sum.closed && (sum.accountable&^sum.ran != 0 || l.Returned && c.x.Options.Symmetric):
		suspect(search.BlockedKind(l.Returned), members)
	case sum.closed && sum.accountable&machine.Crowd != 0:
		c.crowded = true
	case l.Running && sum.ran&1 != 0 && c.x.Options.Symmetric:
		suspect(wire.KindLivelock, members)
	case l.Running && sum.ran&1 != 0:
		c.fairParts(members, func(part []uint32) { suspect(wire.KindLivelock, part) })
	}
}

// fairParts finds the components within one in which a test can run for ever in real Go. There, a goroutine that can
// run again and again does; a select or random number takes each of its ways in the end; and time passes.
func (c *examination) fairParts(members []uint32, found func([]uint32)) {
	c.inside.Set(members, true)
	sum := c.summarize(members)
	var kept []uint32
	var arcs []graph.Arc
	for _, n := range members {
		var staying, leaving machine.Set
		arcs = c.d.Arcs(n, arcs[:0])
		starved := false
		for _, a := range arcs {
			if starved = starved || a.Kind.Movers&^sum.moved != 0; a.Kind.IsClock() {
				continue
			} else if c.inside.Has(a.To) {
				staying |= 1 << min(a.Kind.Slot, 63)
			} else {
				leaving |= 1 << min(a.Kind.Slot, 63)
			}
		}
		if !starved && staying&leaving == 0 {
			kept = append(kept, n)
		}
	}
	c.inside.Set(members, false)
	if sum.ran&1 == 0 || sum.hasDeadline && !sum.timePasses || len(kept) == 0 {
		return
	} else if len(kept) == len(members) {
		found(members)
		return
	}
	c.x.Graph.WithoutStalls().Within(kept, func(inner []uint32) { c.fairParts(inner, found) })
}

// nearest returns the way to the nearest of some components, where it enters it, and that component.
func (c *examination) nearest(components [][]uint32) (stem []graph.Arc, start uint32, members []uint32) {
	all := slices.Concat(components...)
	c.inside.Set(all, true)
	if stem, start = c.d.PathTo(graph.Root, nil, c.inside.Has); start == 0 {
		stem, start = c.x.Graph.AsDigraph(true).PathTo(graph.Root, nil, c.inside.Has)
	}
	c.inside.Set(all, false)
	return stem, start, components[slices.IndexFunc(components, func(members []uint32) bool { return slices.Contains(members, start) })]
}

// lasso goes round the component so that every goroutine that runs in it does.
func (c *examination) lasso(kind wire.Kind) *search.Schedule {
	stem, start, members := c.nearest(c.suspects[kind])
	c.inside.Set(members, true)
	defer c.inside.Set(members, false)
	sum := c.summarize(members)
	missing := sum.ran
	cycle := c.d.Tour(start, c.inside.Has, func(a *graph.Arc) bool { return a.Kind.Ran&missing != 0 }, func(a *graph.Arc) { missing &^= a.Kind.Ran })
	run := c.s.ScheduleAlong(c.x.Options, stem, cycle)
	run.Blocked = sum.accountable &^ sum.ran
	return run
}

// letTimePass marks the states of components in which goroutines spin while a deadline is pending. Real time would go
// on there, with no stall. The graph has no contents, so the states are found again by following it.
func (c *examination) letTimePass() {
	x := c.x
	all := slices.Concat(c.spinning...)
	c.inside.Set(all, true)
	m := c.s.Image.New(x.Options)
	type pending struct {
		n     graph.Node
		state []uint64
	}
	seen, marked := graph.NewVertexSet(x.Graph.Capacity()), map[fingerprint.Fingerprint]bool{}
	for stack := []pending{{graph.Root, c.s.Image.Initial}}; len(stack) > 0 && len(marked) < len(all) && !c.s.IsStopped(); {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		m.Load(top.state)
		if c.inside.Has(top.n) {
			marked[m.Print()] = m.HasDeadline()
		}
		moves := c.s.MovesIn(m, nil)
		_, edges := x.Graph.Open(top.n, nil)
		for i, e := range edges {
			if e.Target != 0 && !seen.Has(e.Target) {
				seen.Set([]uint32{e.Target}, true)
				m.Load(top.state)
				m.Step(moves[i])
				stack = append(stack, pending{e.Target, m.Save(nil)})
			}
		}
	}
	for state, hasDeadline := range marked {
		if hasDeadline {
			c.s.AllowWait(state)
		}
	}
}
