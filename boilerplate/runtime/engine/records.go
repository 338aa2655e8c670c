package engine

import "slices"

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
type recordWriter struct {
	n, target     node
	head, targets []byte
	// headNumbers is a cache of the graph's, and has all of them once that is full.
	headNumbers map[string]uint32
	free        []byte
	start       uint32
}

func newRecordWriter() recordWriter { return recordWriter{headNumbers: map[string]uint32{}} }

func (w *recordWriter) begin(n node, label uint32, edges int) {
	w.n, w.target = n, n
	w.head, w.targets = appendVarint(appendVarint(w.head[:0], label), uint32(edges)), w.targets[:0]
}

// addKind starts an edge. Unless that ends the run, addTarget must follow.
func (w *recordWriter) addKind(kind uint32) { w.head = appendVarint(w.head, kind) }

func (w *recordWriter) addTarget(target node) {
	distance := int32(target - w.target)
	w.targets, w.target = appendVarint(w.targets, uint32(distance<<1^distance>>31)), target
}

// shareHead returns the number of a writer's head, or 0.
func (g *graph) shareHead(w *recordWriter) uint32 {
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
		g.heads = append(g.heads, append(make([]byte, 0, len(head)+varintSlack), head...))
		number = uint32(len(g.heads))
		g.headNumbers[head] = number
	}
	w.headNumbers[head] = number
	return number
}

func (g *graph) store(w *recordWriter) {
	const numbers = 2 * varintSlack
	if size := numbers + len(w.head) + len(w.targets); size > len(w.free) {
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
	number := g.shareHead(w)
	record := appendVarint(w.free[:0], number)
	if number == 0 {
		record = append(appendVarint(record, uint32(len(w.head))), w.head...)
	}
	size := (len(append(record, w.targets...)) + recordUnit - 1) / recordUnit * recordUnit
	g.starts[w.n] = w.start
	w.free, w.start = w.free[size:], w.start+uint32(size/recordUnit)
}

// isAddressable reports that there is room for all that the workers may store before they next look.
func (g *graph) isAddressable() bool { return g.blockBytes.Load() < (1<<32)*recordUnit*15/16 }

// noHead is that of a node that was not expanded: label 0, and no edges.
var noHead = slices.Grow(appendVarint(appendVarint(nil, 0), 0), varintSlack)

// open returns a node's head, and the distances of its targets. Both may go on past their ends.
func (g *graph) open(n node) (head, targets []byte) {
	start := g.starts[n]
	if start == 0 {
		return noHead, nil
	}
	data := g.blocks[start/(blockSize/recordUnit)]
	number, at := varintAt(data, int(start%(blockSize/recordUnit)*recordUnit))
	if number != 0 {
		return g.heads[number-1], data[at:]
	}
	length, at := varintAt(data, at)
	return data[at:], data[at+int(length):]
}

func nextTarget(before node, distance uint32) node { return before + (distance>>1 ^ -(distance & 1)) }
