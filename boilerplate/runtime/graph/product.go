package graph

import (
	"go2pins/wire"
	"math/bits"
	"slices"
	"sync"
)

type transition struct {
	to    uint32
	marks uint64
}

// product pairs each node with a state of an automaton, and with a bit that says that the run has ended there.
type product struct {
	g    *Graph
	fair bool
	a    *wire.Automaton
	// nodes is the size of a layer: the vertices with one state and bit. Those of a layer that no run reaches take no memory.
	nodes uint32
	// enabled has the automaton's transitions for each label and state.
	enabled [][][]transition
}

func newProduct(g *Graph, a *wire.Automaton, nodes uint32, fair bool) *product {
	p := &product{g, fair, a, nodes, make([][][]transition, len(g.labels.values))}
	for number, l := range g.labels.values {
		p.enabled[number] = make([][]transition, a.States)
		isNot := func(value byte) func(int) bool {
			return func(atom int) bool { return atom >= len(l.Atoms) || l.Atoms[atom] != value }
		}
		for _, e := range a.Edges {
			if !slices.ContainsFunc(e.Positive, isNot(1)) && !slices.ContainsFunc(e.Negative, isNot(0)) {
				t := transition{to: uint32(e.To)}
				for _, mark := range e.Marks {
					t.marks |= 1 << mark
				}
				p.enabled[number][e.From] = append(p.enabled[number][e.From], t)
			}
		}
	}
	return p
}

func (p *product) vertex(n Node, ended, state uint32) uint32 {
	return (2*state+ended)*p.nodes + n
}

func (p *product) state(v uint32) uint32 { return v / p.nodes / 2 }

// read returns the transitions of the automaton at a vertex, and the edges of its node unless the run has ended there.
func (p *product) read(v uint32, buffer []Edge) (n Node, transitions []transition, edges []Edge, hasDeadline bool) {
	layer := v / p.nodes
	if n = v % p.nodes; !p.g.IsExpanded(n) {
		return n, nil, nil, false
	}
	labelNumber, edges := p.g.read(n, buffer)
	if layer%2 == 1 {
		edges = nil
	}
	return n, p.enabled[labelNumber][layer/2], edges, p.g.labels.values[labelNumber].HasDeadline
}

// along is where an edge of a node leads. After an ending that is not the program's, that is a vertex of no node.
func (p *product) along(n Node, e Edge, t transition) uint32 {
	if e.Kind.Finishes {
		return p.vertex(n, 1, t.to)
	}
	return p.vertex(e.Target, 0, t.to)
}

func (p *product) targets(from uint32, targets []uint32) []uint32 {
	var space [16]Edge
	n, transitions, edges, _ := p.read(from, space[:0])
	for _, t := range transitions {
		if len(edges) == 0 {
			targets = append(targets, p.vertex(n, 1, t.to))
		}
		for _, e := range edges {
			targets = append(targets, p.along(n, e, t))
		}
	}
	return targets
}

// arcs makes weak fairness a matter of acceptance: an arc treats a goroutine fairly if that moves or cannot, and is
// timely if the clock advances or has no deadline.
func (p *product) arcs(from uint32, arcs []Arc) []Arc {
	var space [16]Edge
	n, transitions, edges, hasDeadline := p.read(from, space[:0])
	var enabled Set
	for _, e := range edges {
		enabled |= e.Kind.Movers
	}
	for _, t := range transitions {
		if len(edges) == 0 {
			arcs = append(arcs, Arc{p.vertex(n, 1, t.to), -1, nil, t.marks, ^Set(0), true})
		}
		for i, e := range edges {
			a := Arc{p.along(n, e, t), int32(i), e.Kind, t.marks, e.Kind.Movers | ^enabled, e.Kind.IsClock() || !hasDeadline}
			if !p.fair {
				a.treated, a.timely = ^Set(0), true
			}
			arcs = append(arcs, a)
		}
	}
	return arcs
}

// obligations are what a cycle has yet to meet in order to be accepted and fair.
type obligations struct {
	marks   uint64
	treated Set
	timely  bool
}

func (o *obligations) helps(a *Arc) bool {
	return a.marks&o.marks != 0 || a.treated&o.treated != 0 || a.timely && o.timely
}

func (o *obligations) take(a *Arc) {
	o.marks, o.treated, o.timely = o.marks&^a.marks, o.treated&^a.treated, o.timely && !a.timely
}

// acceptingComponents are those, among some vertices of the product, in which a cycle can meet all obligations.
func acceptingComponents(d Digraph, k skeleton, team Crew, among VertexSet, all obligations) (accepting [][]uint32) {
	var mutex sync.Mutex
	k.Components(team, among, func() func([]uint32) {
		inside := NewVertexSet(d.size)
		var arcs []Arc
		return func(members []uint32) {
			open := all
			inside.Set(members, true)
			for i := 0; i < len(members) && open != (obligations{}); i++ {
				arcs = d.Arcs(members[i], arcs[:0])
				for j := range arcs {
					if inside.Has(arcs[j].To) {
						open.take(&arcs[j])
					}
				}
			}
			if inside.Set(members, false); open == (obligations{}) {
				mutex.Lock()
				accepting = append(accepting, slices.Clone(members))
				mutex.Unlock()
			}
		}
	})
	return accepting
}

// CanMultiply reports whether the product of so many nodes with an automaton needs no more than some spare bytes. A
// vertex needs a rank, and a few bits for each thread.
func CanMultiply(nodes int64, a *wire.Automaton, team Crew, spare int64) bool {
	size := 2 * nodes * int64(a.States)
	return bits.Len64(uint64(size)) <= 32 && int64(4+team.Threads/3)*size <= spare
}

// AcceptedRun finds a run through the nodes below a bound that an automaton accepts. It has no cycle if all ways to go
// on are accepted.
func (g *Graph) AcceptedRun(a *wire.Automaton, nodes uint32, fair bool, team Crew) (stem, cycle []Arc, found bool) {
	p, size := newProduct(g, a, nodes, fair), 2*int(nodes)*a.States
	d, k, start := Digraph{size, p.arcs}, skeleton{size, p.targets}, p.vertex(Root, 0, 0)
	sinks, recurring := Sinks(a), Recurring(a)
	among := k.reached(team, start, nil)
	for v := range among.all {
		if state := p.state(v); sinks[state] {
			// The arc into a sink has read the last state that matters, so its move is not needed.
			way, _ := d.PathTo(start, nil, func(v uint32) bool { return sinks[p.state(v)] })
			return way[:max(len(way)-1, 0)], nil, true
		} else if !recurring[state] {
			among.flip(v)
		}
	}
	all := obligations{1<<a.Sets - 1, ^Set(0), true}
	components := acceptingComponents(d, k, team, among, all)
	if len(components) == 0 {
		return nil, nil, false
	}
	inside, accepting := NewVertexSet(d.size), NewVertexSet(d.size)
	for _, members := range components {
		accepting.Set(members, true)
	}
	stem, entry := d.PathTo(start, nil, accepting.Has)
	inside.Set(components[slices.IndexFunc(components, func(members []uint32) bool { return slices.Contains(members, entry) })], true)
	return stem, d.Tour(entry, inside.Has, all.helps, all.take), true
}
