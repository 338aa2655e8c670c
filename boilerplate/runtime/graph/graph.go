// Package graph stores explored states without their contents, and finds paths, cycles and accepted runs among them.
// It knows nothing of what a state is.
package graph

import (
	"go2pins/fingerprint"
	"go2pins/varint"
	"slices"
	"sync"
	"sync/atomic"
)

// Graph holds the explored states without their contents: for each a label, and an edge for each move in the order
// of the moves. That is enough to find cycles, check any number of formulae, and find the way to any state again.
type Graph struct {
	table table
	// starts has the place of each node's record in blocks, or 0 if the node has not been expanded.
	starts []uint32
	// A block reaches to the end of its slab, so that a record may be longer.
	blocks, slabs [][]byte
	blockBytes    atomic.Int64
	mutex         sync.Mutex
	labels        interned[Label]
	kinds         interned[EdgeKind]
	// heads are those that records share, and headNumbers has the index of each, from 1.
	heads       [][]byte
	headNumbers map[string]uint32
}

const Root Node = 1

// Set is a set of goroutines, a bit for each.
type Set = uint64

func New() *Graph {
	g := &Graph{headNumbers: map[string]uint32{}}
	g.labels.number(map[Label]uint32{}, Label{})
	g.Grow(1<<15, 1) // large enough that no shard fills up before the whole does
	return g
}

// Grow gives the table so many slots. No other thread may use the graph meanwhile.
func (g *Graph) Grow(slots, threads int) {
	g.table.grow(slots, threads)
	g.growStarts(slots * 13 / 16)
}

// CanGrow reports whether a table of so many slots needs no more than some spare bytes.
func (g *Graph) CanGrow(slots int, spare int64) bool {
	return int64(slots-g.table.slots)*20+int64(slots)*4 <= spare && slots <= 1<<31
}

func (g *Graph) Slots() int { return g.table.slots }

// Capacity is one more than the highest node that there is room for.
func (g *Graph) Capacity() int { return len(g.starts) }

func (g *Graph) Bytes() int64 { return int64(g.table.slots*16+len(g.starts)*4) + g.blockBytes.Load() }

// Expect says that a state will soon be inserted.
func (g *Graph) Expect(print fingerprint.Fingerprint) { g.table.expect(print) }

// Insert returns the node of a state, which is fresh if the state is new.
func (g *Graph) Insert(print fingerprint.Fingerprint, fresh Node) Node {
	return g.table.insert(print, fresh)
}

// ReleaseTable frees what only Insert needs.
func (g *Graph) ReleaseTable() { g.table.release() }

// HasDeadlines reports whether the clock has somewhere to go in any state.
func (g *Graph) HasDeadlines() bool {
	return slices.ContainsFunc(g.labels.values, func(l Label) bool { return l.HasDeadline })
}

// Open returns a node's label and appends its edges to buffer[:0].
func (g *Graph) Open(n Node, buffer []Edge) (*Label, []Edge) {
	number, edges := g.read(n, buffer)
	return &g.labels.values[number], edges
}

// Unknown is the value of an atom that could not be evaluated. No edge of an automaton may rely on it.
const Unknown = 2

type Label struct {
	// Atoms has a byte for each atom: 0, 1 or unknown.
	Atoms       string
	Accountable Set
	// Running says that the entry is a test that has not returned.
	Running, Returned, HasDeadline bool
	// Symptom tells apart the violations that are states without moves.
	Symptom uint64
}

type EdgeKind struct {
	Ran Set
	// Movers are the goroutine that was scheduled, and its partner.
	Movers Set
	// Slot is the scheduled goroutine's, or negative for the clock.
	Slot int32
	// Stall marks the clock's moves that are bounded in number, and so lie on no cycle.
	Stall bool
	// Ends is set if the edge has no target; finishes, if the program ends there. After any other ending, nothing is known
	// of what follows.
	Ends, Finishes      bool
	Race, Fails, Panics bool
	// Symptom tells apart the steps that are violations.
	Symptom uint64
}

func (k *EdgeKind) IsClock() bool { return k.Slot < 0 }

type Edge struct {
	Target Node
	Kind   *EdgeKind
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

func (g *Graph) growStarts(nodes int) {
	starts := allocate[uint32](nodes)
	copy(starts, g.starts)
	free(g.starts)
	g.starts = starts
}

func (g *Graph) Release() {
	g.table.release()
	for _, slab := range g.slabs {
		free(slab)
	}
	free(g.starts)
	g.starts, g.blocks, g.slabs = nil, nil, nil
	g.blockBytes.Store(0)
}

func (g *Graph) IsExpanded(n Node) bool { return g.starts[n] != 0 }

func (g *Graph) read(n Node, buffer []Edge) (labelNumber uint32, edges []Edge) {
	head, data := g.open(n)
	labelNumber, inHead := varint.At(head, 0)
	count, inHead := varint.At(head, inHead)
	edges, at := buffer[:0], 0
	for range count {
		var number uint32
		number, inHead = varint.At(head, inHead)
		e := Edge{Kind: &g.kinds.values[number]}
		if !e.Kind.Ends {
			number, at = varint.At(data, at)
			n = nextTarget(n, number)
			e.Target = n
		}
		edges = append(edges, e)
	}
	return labelNumber, edges
}

// WithoutStalls is the graph in which to look for cycles: stalls are bounded, so no cycle has one.
func (g *Graph) WithoutStalls() skeleton {
	return skeleton{len(g.starts), func(n Node, targets []Node) []Node {
		head, data := g.open(n)
		_, inHead := varint.At(head, 0)
		count, inHead := varint.At(head, inHead)
		for at := 0; count > 0; count-- {
			var number uint32
			number, inHead = varint.At(head, inHead)
			if kind := &g.kinds.values[number]; !kind.Ends {
				number, at = varint.At(data, at)
				if n = nextTarget(n, number); !kind.Stall {
					targets = append(targets, n)
				}
			}
		}
		return targets
	}}
}

func (g *Graph) Expanded() VertexSet {
	all := NewVertexSet(len(g.starts))
	for n, start := range g.starts {
		all[n/64] |= uint64(min(start, 1)) << (n % 64)
	}
	return all
}

func (g *Graph) LabelOf(n Node) *Label {
	head, _ := g.open(n)
	number, _ := varint.At(head, 0)
	return &g.labels.values[number]
}
