package graph

import (
	"math/bits"
	"sync/atomic"
)

// VertexSet is a set of vertices that threads can share.
type VertexSet []uint64

func NewVertexSet(size int) VertexSet { return make(VertexSet, size/64+1) }

func (s VertexSet) Has(v uint32) bool { return atomic.LoadUint64(&s[v/64])>>(v%64)&1 != 0 }

// add reports whether the vertex is new to the set.
func (s VertexSet) add(v uint32) bool {
	return !s.Has(v) && atomic.OrUint64(&s[v/64], 1<<(v%64))>>(v%64)&1 == 0
}

func (s VertexSet) Remove(v uint32) { atomic.AndUint64(&s[v/64], ^(1 << (v % 64))) }

// flip, set and all that follows are for a set that no other thread changes.
func (s VertexSet) flip(v uint32) { s[v/64] ^= 1 << (v % 64) }

func (s VertexSet) Set(members []uint32, in bool) {
	for _, v := range members {
		if s.Has(v) != in {
			s.flip(v)
		}
	}
}

func (s VertexSet) subtract(other VertexSet) {
	for i := range s {
		s[i] &^= other[i]
	}
}

// median is 0 for an empty set.
func (s VertexSet) median() uint32 {
	left := s.count() / 2
	for v := range s.all {
		if left--; left < 0 {
			return v
		}
	}
	return 0
}

func (s VertexSet) count() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// all lists the vertices in order.
func (s VertexSet) all(yield func(uint32) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(uint32(64*i + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}
