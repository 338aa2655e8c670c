package engine

import (
	"encoding/binary"
	"sync"

	"go2pins/machine"
)

// graph holds the explored states without their contents: for each a label, and an edge for each move in the order
// of the moves. That is enough to find cycles, check any number of formulae, and find the way to any state again.
type graph struct {
	// starts has the place of each node's record in blocks, or 0 if the node has not been expanded.
	starts []uint32
	blocks [][]byte
	mutex  sync.Mutex
	labels interned[label]
	kinds  interned[edgeKind]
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

// A record is varints: the label, the number of edges, then each edge's kind and the distance to its target. It
// starts at a multiple of recordUnit, so that 32 bits can address 16 GiB.
const (
	blockSize  = 1 << 18
	recordUnit = 4
)

// cursor is the part of a block that a worker has not yet filled.
type cursor struct {
	free  []byte
	start uint32
}

func (g *graph) store(c *cursor, n node, record []byte) {
	size := (len(record) + recordUnit - 1) / recordUnit * recordUnit
	if size > len(c.free) {
		g.mutex.Lock()
		c.free, c.start = make([]byte, (size+recordUnit+blockSize-1)/blockSize*blockSize), uint32(len(g.blocks)*(blockSize/recordUnit))
		for at := 0; at < len(c.free); at += blockSize {
			g.blocks = append(g.blocks, c.free[at:])
		}
		g.mutex.Unlock()
		c.free, c.start = c.free[recordUnit:], c.start+1
	}
	copy(c.free, record)
	g.starts[n] = c.start
	c.free, c.start = c.free[size:], c.start+uint32(size/recordUnit)
}

func (g *graph) isExpanded(n node) bool { return g.starts[n] != 0 }

// read returns a node's label and appends its edges to buffer[:0]. A node that was not expanded has neither.
func (g *graph) read(n node, buffer []edge) (labelNumber uint32, edges []edge) {
	start := g.starts[n]
	if start == 0 {
		return 0, buffer[:0]
	}
	data := g.blocks[start/(blockSize/recordUnit)][start%(blockSize/recordUnit)*recordUnit:]
	next := func() uint64 {
		if b := data[0]; b < 0x80 {
			data = data[1:]
			return uint64(b)
		}
		value, size := binary.Uvarint(data)
		data = data[size:]
		return value
	}
	labelNumber, edges = uint32(next()), buffer[:0]
	for range next() {
		e := edge{kind: &g.kinds.values[next()]}
		if !e.kind.ends {
			distance := next()
			e.target = n + node(distance>>1^-(distance&1))
		}
		edges = append(edges, e)
	}
	return labelNumber, edges
}

func (g *graph) label(n node) *label {
	number, _ := g.read(n, nil)
	return &g.labels.values[number]
}
