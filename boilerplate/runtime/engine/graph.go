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

// A record is varints: the label, the number of edges, then each edge's kind and the distance of its target from the
// target before, or at first from the node. It starts at a multiple of recordUnit, so that 32 bits can address 16 GiB.
const (
	blockSize  = 1 << 16
	recordUnit = 4
	// largestSlab is the most blocks that are allocated at once, unless a record needs more.
	largestSlab = 32
)

// recordWriter makes one record after another, and has the part of a slab that it has not yet filled.
type recordWriter struct {
	n, target node
	record    []byte
	free      []byte
	start     uint32
}

func (w *recordWriter) begin(n node, label uint32, edges int) {
	w.n, w.target = n, n
	w.record = appendVarint(appendVarint(w.record[:0], label), uint32(edges))
}

// addKind starts an edge. Unless that ends the run, addTarget must follow.
func (w *recordWriter) addKind(kind uint32) { w.record = appendVarint(w.record, kind) }

func (w *recordWriter) addTarget(target node) {
	distance := int32(target - w.target)
	w.record, w.target = appendVarint(w.record, uint32(distance<<1^distance>>31)), target
}

func (g *graph) store(w *recordWriter) {
	size := (len(w.record) + recordUnit - 1) / recordUnit * recordUnit
	if size > len(w.free) {
		g.mutex.Lock()
		slab := allocate[byte](blockSize * max(min(len(g.blocks), largestSlab), (size+recordUnit+varintSlack)/blockSize+1))
		w.free, w.start = slab[recordUnit:len(slab)-varintSlack], uint32(len(g.blocks)*(blockSize/recordUnit))+1
		for at := 0; at < len(slab); at += blockSize {
			g.blocks = append(g.blocks, slab[at:])
		}
		g.slabs = append(g.slabs, slab)
		g.blockBytes.Add(int64(len(slab)))
		g.mutex.Unlock()
	}
	copy(w.free, w.record)
	g.starts[w.n] = w.start
	w.free, w.start = w.free[size:], w.start+uint32(size/recordUnit)
}

// isAddressable reports that there is room for all that the workers may store before they next look.
func (g *graph) isAddressable() bool { return g.blockBytes.Load() < (1<<32)*recordUnit*15/16 }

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

// open returns a node's label and the number of its edges, and where those start. One that was not expanded has neither.
func (g *graph) open(n node) (labelNumber, edges uint32, data []byte, at int) {
	start := g.starts[n]
	if start == 0 {
		return 0, 0, nil, 0
	}
	data = g.blocks[start/(blockSize/recordUnit)]
	labelNumber, at = varintAt(data, int(start%(blockSize/recordUnit)*recordUnit))
	edges, at = varintAt(data, at)
	return labelNumber, edges, data, at
}

func nextTarget(before node, distance uint32) node { return before + (distance>>1 ^ -(distance & 1)) }

// read returns a node's label and appends its edges to buffer[:0].
func (g *graph) read(n node, buffer []edge) (labelNumber uint32, edges []edge) {
	labelNumber, count, data, at := g.open(n)
	edges = buffer[:0]
	for range count {
		var number uint32
		number, at = varintAt(data, at)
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
		_, count, data, at := g.open(n)
		for range count {
			var number uint32
			number, at = varintAt(data, at)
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
	number, _, _, _ := g.open(n)
	return &g.labels.values[number]
}
