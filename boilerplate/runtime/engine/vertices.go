package engine

import (
	"math/bits"
	"sync/atomic"
)

// vertexSet is a set of vertices that threads can share.
type vertexSet []uint64

func newVertexSet(size int) vertexSet { return make(vertexSet, size/64+1) }

func (s vertexSet) has(v uint32) bool { return atomic.LoadUint64(&s[v/64])>>(v%64)&1 != 0 }

// add reports whether the vertex is new to the set.
func (s vertexSet) add(v uint32) bool {
	return !s.has(v) && atomic.OrUint64(&s[v/64], 1<<(v%64))>>(v%64)&1 == 0
}

func (s vertexSet) remove(v uint32) { atomic.AndUint64(&s[v/64], ^(1 << (v % 64))) }

// flip, set and all that follows are for a set that no other thread changes.
func (s vertexSet) flip(v uint32) { s[v/64] ^= 1 << (v % 64) }

func (s vertexSet) set(members []uint32, in bool) {
	for _, v := range members {
		if s.has(v) != in {
			s.flip(v)
		}
	}
}

func (s vertexSet) subtract(other vertexSet) {
	for i := range s {
		s[i] &^= other[i]
	}
}

// median is 0 for an empty set.
func (s vertexSet) median() uint32 {
	left := s.count() / 2
	for v := range s.all {
		if left--; left < 0 {
			return v
		}
	}
	return 0
}

func (s vertexSet) count() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// all lists the vertices in order.
func (s vertexSet) all(yield func(uint32) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(uint32(64*i + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

// crew is the threads that analyse a graph. Once stop is true, they give up, and what they return is worthless.
type crew struct {
	threads int
	stop    func() bool
}

// alone is the crew for a small graph.
var alone = crew{1, func() bool { return false }}

// share hands out the numbers below count in batches, from the top. Each thread gets its own function from start.
func (c crew) share(count, batch int, start func() func(from, to int)) {
	var taken atomic.Int64
	inParallel(min(c.threads, (count+batch-1)/batch), func(int) {
		for work := start(); !c.stop(); {
			to := count - int(taken.Add(int64(batch))) + batch
			if to <= 0 {
				return
			}
			work(max(to-batch, 0), to)
		}
	})
}

// sweep visits the vertices of a set from the highest down. Most edges lead to higher ones, so what is known of their
// targets is recent, and near in memory.
func (c crew) sweep(s vertexSet, start func() func(v uint32)) {
	c.share(len(s), 32, func() func(int, int) {
		visit := start()
		return func(from, to int) {
			for i := to - 1; i >= from; i-- {
				for word := atomic.LoadUint64(&s[i]); word != 0; {
					highest := bits.Len64(word) - 1
					word &^= 1 << highest
					visit(uint32(64*i + highest))
				}
			}
		}
	})
}
