package engine

import (
	"math/bits"
	"slices"

	"go2pins/machine"
)

// Automaton is described in src/logic/automaton.ts.
type Automaton struct {
	States, Sets int
	Edges        []AutomatonEdge
	// Optional automata only serve a warning, so they do not keep a search going.
	Optional bool
}

type AutomatonEdge struct {
	From, To                  int
	Positive, Negative, Marks []int
}

func (a *Automaton) atoms() (all []int) {
	for _, e := range a.Edges {
		all = slices.Concat(all, e.Positive, e.Negative)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// isSink reports a state from which every run is accepted.
func (a *Automaton) isSink(state int) bool {
	return slices.ContainsFunc(a.Edges, func(e AutomatonEdge) bool {
		return e.From == state && e.To == state && len(e.Positive)+len(e.Negative) == 0 && len(e.Marks) == a.Sets
	})
}

type transition struct {
	to    uint32
	marks uint64
}

// product pairs each node with a state of an automaton, and with a bit that says that the run has ended there.
type product struct {
	x *exploration
	a *Automaton
	// enabled has the automaton's transitions for each label and state, once they have been needed.
	enabled [][][]transition
	edges   []edge
}

func (p *product) vertex(n node, ended, state uint32) uint32 {
	return (2*n+ended)*uint32(p.a.States) + state
}

func (p *product) transitions(labelNumber, state uint32) []transition {
	if p.enabled[labelNumber] == nil {
		atoms := p.x.labels.values[labelNumber].atoms
		p.enabled[labelNumber] = make([][]transition, p.a.States)
		for _, e := range p.a.Edges {
			isNot := func(value byte) func(int) bool { return func(atom int) bool { return atoms[atom] != value } }
			if !slices.ContainsFunc(e.Positive, isNot(1)) && !slices.ContainsFunc(e.Negative, isNot(0)) {
				t := transition{to: uint32(e.To)}
				for _, mark := range e.Marks {
					t.marks |= 1 << mark
				}
				p.enabled[labelNumber][e.From] = append(p.enabled[labelNumber][e.From], t)
			}
		}
	}
	return p.enabled[labelNumber][state]
}

// arcs makes weak fairness a matter of acceptance: an arc treats a goroutine fairly if that moves or cannot, and is
// timely if the clock advances or has no deadline.
func (p *product) arcs(from uint32, arcs []arc) []arc {
	state, n, ended := from%uint32(p.a.States), from/uint32(p.a.States)/2, from/uint32(p.a.States)%2
	if !p.x.isExpanded(n) {
		return arcs
	}
	var labelNumber uint32
	labelNumber, p.edges = p.x.read(n, p.edges)
	var enabled machine.Set
	for _, e := range p.edges {
		enabled |= e.kind.movers
	}
	hasDeadline := p.x.labels.values[labelNumber].hasDeadline
	for _, t := range p.transitions(labelNumber, state) {
		if ended == 1 || len(p.edges) == 0 {
			arcs = append(arcs, arc{p.vertex(n, 1, t.to), -1, nil, t.marks, ^machine.Set(0), true})
			continue
		}
		for i, e := range p.edges {
			a := arc{p.vertex(e.target, 0, t.to), int32(i), e.kind, t.marks, e.kind.movers | ^enabled, e.kind.isClock() || !hasDeadline}
			if e.kind.ends && !e.kind.finishes() {
				a.to = p.vertex(0, 0, t.to) // nothing is known of what follows
			} else if e.kind.ends {
				a.to = p.vertex(n, 1, t.to)
			}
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

// acceptedRun returns a run of the graph that an automaton accepts, or nil.
func (x *exploration) acceptedRun(a *Automaton, stop func() bool) *Violation {
	size := 2 * (x.numbered.Load() + 1) * int64(a.States)
	if bits.Len64(uint64(size)) > 32 || x.bytes()+4*size > x.s.Bytes {
		x.s.giveUp("budget", "the memory limit leaves no room to check a formula on all states", nil)
		return nil
	}
	p := &product{x: x, a: a, enabled: make([][][]transition, len(x.labels.values))}
	d, start := digraph{int(size), p.arcs}, p.vertex(root, 0, 0)
	replay := func(stem, cycle []arc) *Violation {
		run := x.schedule(stem, cycle, nil)
		run.atoms = a.atoms()
		return x.s.Replay(Formula, run)
	}
	sinks := make([]bool, a.States)
	for state := range sinks {
		sinks[state] = a.isSink(state)
	}
	if slices.Contains(sinks, true) {
		// The arc into a sink has read the last state that matters, so its move is not needed.
		if way, end := d.pathTo(start, nil, func(v uint32) bool { return sinks[int(v)%a.States] }); end != 0 {
			return replay(way[:max(len(way)-1, 0)], nil)
		}
	}
	all := obligations{1<<a.Sets - 1, ^machine.Set(0), true}
	inside, accepting := newVertexSet(d.size), newVertexSet(d.size)
	var components [][]uint32
	var arcs []arc
	d.components(slices.Values([]uint32{start}), stop, func(members []uint32) {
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
			accepting.set(members, true)
			components = append(components, slices.Clone(members))
		}
	})
	if len(components) == 0 {
		return nil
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
