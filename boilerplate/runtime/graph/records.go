package graph

import (
	"go2pins/varint"
	"slices"
)

// A node's record is varints: a head, then for each edge the distance of its target from the target before, or at first
// from the node. The head is the label, the number of edges and the kind of each. Few heads differ, so a record has only
// the number of a shared one, or else 0, its length and itself.
//
// A record starts at a multiple of recordUnit, so that 32 bits can address 16 GiB.
const (
	blockSize  = 1 << 16
	recordUnit = 4
	// largestSlab is the most blocks that are allocated at once, unless a record needs more.
	largestSlab = 32
	// These two bound the memory of shared heads, in a model where most differ.
	mostHeads   = 1 << 14
	longestHead = 64
)

// recordWriter makes one record after another, and has the part of a slab that it has not yet filled.
type Writer struct {
	g *Graph
	// labels and kinds are caches of the graph's numbers.
	labels        map[Label]uint32
	kinds         map[EdgeKind]uint32
	n, target     Node
	head, targets []byte
	// headNumbers is a cache of the graph's, and has all of them once that is full.
	headNumbers map[string]uint32
	free        []byte
	start       uint32
}

// NewWriter returns one for a single thread.
func (g *Graph) NewWriter() Writer {
	return Writer{g: g, labels: map[Label]uint32{}, kinds: map[EdgeKind]uint32{}, headNumbers: map[string]uint32{}}
}

func (w *Writer) LabelNumber(l Label) uint32   { return w.g.labels.number(w.labels, l) }
func (w *Writer) KindNumber(k EdgeKind) uint32 { return w.g.kinds.number(w.kinds, k) }

func (w *Writer) Begin(n Node, label uint32, edges int) {
	w.n, w.target = n, n
	w.head, w.targets = varint.Append(varint.Append(w.head[:0], label), uint32(edges)), w.targets[:0]
}

// AddKind starts an edge. Unless that ends the run, addTarget must follow.
func (w *Writer) AddKind(kind uint32) { w.head = varint.Append(w.head, kind) }

func (w *Writer) AddTarget(target Node) {
	distance := int32(target - w.target)
	w.targets, w.target = varint.Append(w.targets, uint32(distance<<1^distance>>31)), target
}

// shareHead returns the number of a writer's head, or 0.
func (g *Graph) shareHead(w *Writer) uint32 {
	if len(w.head) > longestHead {
		return 0
	}
	number := w.headNumbers[string(w.head)]
	if number != 0 || len(w.headNumbers) == mostHeads {
		return number
	}
	g.mutex.Lock()
	defer g.mutex.Unlock()
	head := string(w.head)
	if number = g.headNumbers[head]; len(g.heads) == mostHeads {
		w.headNumbers = g.headNumbers
		return number
	} else if number == 0 {
		g.heads = append(g.heads, append(make([]byte, 0, len(head)+varint.Slack), head...))
		number = uint32(len(g.heads))
		g.headNumbers[head] = number
	}
	w.headNumbers[head] = number
	return number
}

func (g *Graph) Store(w *Writer) {
	const numbers = 2 * varint.Slack
	if size := numbers + len(w.head) + len(w.targets); size > len(w.free) {
		g.mutex.Lock()
		slab := allocate[byte](blockSize * max(min(len(g.blocks), largestSlab), (size+recordUnit+varint.Slack)/blockSize+1))
		w.free, w.start = slab[recordUnit:len(slab)-varint.Slack], uint32(len(g.blocks)*(blockSize/recordUnit))+1
		for at := 0; at < len(slab); at += blockSize {
			g.blocks = append(g.blocks, slab[at:])
		}
		g.slabs = append(g.slabs, slab)
		g.blockBytes.Add(int64(len(slab)))
		g.mutex.Unlock()
	}
	number := g.shareHead(w)
	record := varint.Append(w.free[:0], number)
	if number == 0 {
		record = append(varint.Append(record, uint32(len(w.head))), w.head...)
	}
	size := (len(append(record, w.targets...)) + recordUnit - 1) / recordUnit * recordUnit
	g.starts[w.n] = w.start
	w.free, w.start = w.free[size:], w.start+uint32(size/recordUnit)
}

// IsAddressable reports that there is room for all that the workers may store before they next look.
func (g *Graph) IsAddressable() bool { return g.blockBytes.Load() < (1<<32)*recordUnit*15/16 }

// noHead is that of a node that was not expanded: label 0, and no edges.
var noHead = slices.Grow(varint.Append(varint.Append(nil, 0), 0), varint.Slack)

// open returns a node's head, and the distances of its targets. Both may go on past their ends.
func (g *Graph) open(n Node) (head, targets []byte) {
	start := g.starts[n]
	if start == 0 {
		return noHead, nil
	}
	data := g.blocks[start/(blockSize/recordUnit)]
	number, at := varint.At(data, int(start%(blockSize/recordUnit)*recordUnit))
	if number != 0 {
		return g.heads[number-1], data[at:]
	}
	length, at := varint.At(data, at)
	return data[at:], data[at+int(length):]
}

func nextTarget(before Node, distance uint32) Node { return before + (distance>>1 ^ -(distance & 1)) }
