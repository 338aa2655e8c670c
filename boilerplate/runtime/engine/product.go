package engine

import (
	"math/bits"
	"slices"
	"sync"

	"go2pins/machine"
)

type transition struct {
	to    uint32
	marks uint64
}

// product pairs each node with a state of an automaton, and with a bit that says that the run has ended there.
type product struct {
	x *exploration
	a *Automaton
	// nodes is the size of a layer: the vertices with one state and bit. Those of a layer that no run reaches take no memory.
	nodes uint32
	// enabled has the automaton's transitions for each label and state.
	enabled [][][]transition
}

func newProduct(x *exploration, a *Automaton) *product {
	p := &product{x, a, uint32(x.numbered.Load() + 1), make([][][]transition, len(x.labels.values))}
	for number, l := range x.labels.values {
		p.enabled[number] = make([][]transition, a.States)
		isNot := func(value byte) func(int) bool {
			return func(atom int) bool { return atom >= len(l.atoms) || l.atoms[atom] != value }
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

func (p *product) vertex(n node, ended, state uint32) uint32 {
	return (2*state+ended)*p.nodes + n
}

func (p *product) state(v uint32) uint32 { return v / p.nodes / 2 }

// read returns the transitions of the automaton at a vertex, and the edges of its node unless the run has ended there.
func (p *product) read(v uint32, buffer []edge) (n node, transitions []transition, edges []edge, hasDeadline bool) {
	layer := v / p.nodes
	if n = v % p.nodes; !p.x.isExpanded(n) {
		return n, nil, nil, false
	}
	labelNumber, edges := p.x.read(n, buffer)
	if layer%2 == 1 {
		edges = nil
	}
	return n, p.enabled[labelNumber][layer/2], edges, p.x.labels.values[labelNumber].hasDeadline
}

// along is where an edge of a node leads. After an ending that is not the program's, that is a vertex of no node.
func (p *product) along(n node, e edge, t transition) uint32 {
	if e.kind.finishes() {
		return p.vertex(n, 1, t.to)
	}
	return p.vertex(e.target, 0, t.to)
}

func (p *product) targets(from uint32, targets []uint32) []uint32 {
	var space [16]edge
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
func (p *product) arcs(from uint32, arcs []arc) []arc {
	var space [16]edge
	n, transitions, edges, hasDeadline := p.read(from, space[:0])
	var enabled machine.Set
	for _, e := range edges {
		enabled |= e.kind.movers
	}
	for _, t := range transitions {
		if len(edges) == 0 {
			arcs = append(arcs, arc{p.vertex(n, 1, t.to), -1, nil, t.marks, ^machine.Set(0), true})
		}
		for i, e := range edges {
			a := arc{p.along(n, e, t), int32(i), e.kind, t.marks, e.kind.movers | ^enabled, e.kind.isClock() || !hasDeadline}
			if !p.x.s.Fairness {
				a.treated, a.timely = ^machine.Set(0), true
			}
			arcs = append(arcs, a)
		}
	}
	return arcs
}

// obligations are what a cycle has yet to meet in order to be accepted and fair.
type obligations struct {
	marks   uint64
	treated machine.Set
	timely  bool
}

func (o *obligations) helps(a *arc) bool {
	return a.marks&o.marks != 0 || a.treated&o.treated != 0 || a.timely && o.timely
}

func (o *obligations) take(a *arc) {
	o.marks, o.treated, o.timely = o.marks&^a.marks, o.treated&^a.treated, o.timely && !a.timely
}

// acceptingComponents are those, among some vertices of the product, in which a cycle can meet all obligations.
func acceptingComponents(d digraph, k skeleton, team crew, among vertexSet, all obligations) (accepting [][]uint32) {
	var mutex sync.Mutex
	k.components(team, among, func() func([]uint32) {
		inside := newVertexSet(d.size)
		var arcs []arc
		return func(members []uint32) {
			open := all
			inside.set(members, true)
			for i := 0; i < len(members) && open != (obligations{}); i++ {
				arcs = d.arcs(members[i], arcs[:0])
				for j := range arcs {
					if inside.has(arcs[j].to) {
						open.take(&arcs[j])
					}
				}
			}
			if inside.set(members, false); open == (obligations{}) {
				mutex.Lock()
				accepting = append(accepting, slices.Clone(members))
				mutex.Unlock()
			}
		}
	})
	return accepting
}

// acceptedRun returns a run of the graph that an automaton accepts, or nil.
func (x *exploration) acceptedRun(a *Automaton, team crew) *Violation {
	size := 2 * (x.numbered.Load() + 1) * int64(a.States)
	// A vertex needs a rank, and a few bits for each thread.
	if bits.Len64(uint64(size)) > 32 || x.bytes()+int64(4+team.threads/3)*size > x.s.Bytes {
		x.s.giveUp("budget", "the memory limit leaves no room to check a formula on all states", nil)
		return nil
	}
	p := newProduct(x, a)
	d, k, start := digraph{int(size), p.arcs}, skeleton{int(size), p.targets}, p.vertex(root, 0, 0)
	replay := func(stem, cycle []arc) *Violation {
		run := x.schedule(stem, cycle, nil)
		run.atoms = a.atoms()
		return x.s.Replay(Formula, run)
	}
	sinks, recurring := a.Sinks(), a.Recurring()
	among := k.reached(team, start, nil)
	for v := range among.all {
		if state := p.state(v); sinks[state] {
			// The arc into a sink has read the last state that matters, so its move is not needed.
			way, _ := d.pathTo(start, nil, func(v uint32) bool { return sinks[p.state(v)] })
			return replay(way[:max(len(way)-1, 0)], nil)
		} else if !recurring[state] {
			among.flip(v)
		}
	}
	all := obligations{1<<a.Sets - 1, ^machine.Set(0), true}
	components := acceptingComponents(d, k, team, among, all)
	if len(components) == 0 {
		return nil
	}
	inside, accepting := newVertexSet(d.size), newVertexSet(d.size)
	for _, members := range components {
		accepting.set(members, true)
	}
	stem, entry := d.pathTo(start, nil, accepting.has)
	inside.set(components[slices.IndexFunc(components, func(members []uint32) bool { return slices.Contains(members, entry) })], true)
	cycle := d.tour(entry, inside.has, all.helps, all.take)
	if x.s.Fairness && slices.ContainsFunc(cycle, func(a arc) bool { return a.kind != nil && a.kind.movers&machine.Crowd != 0 }) {
		x.s.giveUp("budget", "an endless run has more than 63 goroutines", nil)
		return nil
	}
	return replay(stem, cycle)
}
