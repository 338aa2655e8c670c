package engine

import (
	"sync"
	"sync/atomic"

	"go2pins/machine"
)

// graph holds the explored states without their contents: for each a label, and an edge for each move in the order
// of the moves. That is enough to find cycles, check any number of formulae, and find the way to any state again.
type graph struct {
	// starts has the place of each node's record in blocks, or 0 if the node has not been expanded.
	starts []uint32
	// A block reaches to the end of its slab, so that a record may be longer.
	blocks, slabs [][]byte
	blockBytes    atomic.Int64
	mutex         sync.Mutex
	labels        interned[label]
	kinds         interned[edgeKind]
	// heads are those that records share, and headNumbers has the index of each, from 1.
	heads       [][]byte
	headNumbers map[string]uint32
}

const root node = 1

// unknown is the value of an atom that could not be evaluated. No edge of an automaton may rely on it.
const unknown = 2

type label struct {
	// atoms has a byte for each atom: 0, 1 or unknown.
	atoms       string
	accountable machine.Set
	// running says that the entry is a test that has not returned.
	running, returned, hasDeadline bool
}

type edgeKind struct {
	ran machine.Set
	// movers are the goroutine that was scheduled, and its partner.
	movers machine.Set
	slot   int32
	// ends is set if the edge has no target.
	ends   bool
	ending machine.EndingKind
	race   bool
	fails  bool
}

func (k *edgeKind) isClock() bool { return k.slot < 0 }
func (k *edgeKind) isStall() bool { return k.slot == machine.Stall }

// finishes reports that the program ends here. After any other ending, nothing is known of what follows.
func (k *edgeKind) finishes() bool {
	return k.ends && (k.ending == machine.Exit || k.ending == machine.Panic)
}

type edge struct {
	target node
	kind   *edgeKind
}

// interned numbers values. Each worker keeps its own cache in front of it.
type interned[T comparable] struct {
	mutex   sync.Mutex
	numbers map[T]uint32
	values  []T
}

func (in *interned[T]) number(cache map[T]uint32, value T) uint32 {
	if n, ok := cache[value]; ok {
		return n
	}
	in.mutex.Lock()
	defer in.mutex.Unlock()
	n, ok := in.numbers[value]
	if !ok {
		if n = uint32(len(in.values)); n == 0 {
			in.numbers = map[T]uint32{}
		}
		in.numbers[value], in.values = n, append(in.values, value)
	}
	cache[value] = n
	return n
}

func (g *graph) growStarts(nodes int) {
	starts := allocate[uint32](nodes)
	copy(starts, g.starts)
	free(g.starts)
	g.starts = starts
}

func (g *graph) release() {
	for _, slab := range g.slabs {
		free(slab)
	}
	free(g.starts)
	g.starts, g.blocks, g.slabs = nil, nil, nil
	g.blockBytes.Store(0)
}

func (g *graph) isExpanded(n node) bool { return g.starts[n] != 0 }

// read returns a node's label and appends its edges to buffer[:0].
func (g *graph) read(n node, buffer []edge) (labelNumber uint32, edges []edge) {
	head, data := g.open(n)
	labelNumber, inHead := varintAt(head, 0)
	count, inHead := varintAt(head, inHead)
	edges, at := buffer[:0], 0
	for range count {
		var number uint32
		number, inHead = varintAt(head, inHead)
		e := edge{kind: &g.kinds.values[number]}
		if !e.kind.ends {
			number, at = varintAt(data, at)
			n = nextTarget(n, number)
			e.target = n
		}
		edges = append(edges, e)
	}
	return labelNumber, edges
}

// withoutStalls is the graph in which to look for cycles: stalls are bounded, so no cycle has one.
func (g *graph) withoutStalls() skeleton {
	return skeleton{len(g.starts), func(n node, targets []node) []node {
		head, data := g.open(n)
		_, inHead := varintAt(head, 0)
		count, inHead := varintAt(head, inHead)
		for at := 0; count > 0; count-- {
			var number uint32
			number, inHead = varintAt(head, inHead)
			if kind := &g.kinds.values[number]; !kind.ends {
				number, at = varintAt(data, at)
				if n = nextTarget(n, number); !kind.isStall() {
					targets = append(targets, n)
				}
			}
		}
		return targets
	}}
}

func (g *graph) expanded() vertexSet {
	all := newVertexSet(len(g.starts))
	for n, start := range g.starts {
		all[n/64] |= uint64(min(start, 1)) << (n % 64)
	}
	return all
}

func (g *graph) label(n node) *label {
	head, _ := g.open(n)
	number, _ := varintAt(head, 0)
	return &g.labels.values[number]
}
