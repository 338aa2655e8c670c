// Package rand lets the top-level functions, and a generator that is seeded from the clock, give any value. A
// generator with another seed is transpiled, and gives Go's own sequence.
package rand

import (
	"math/rand"
	"unsafe"

	"go2pins/models/sample"
	"go2pins/models/sched"
)

// source is arbitrary unless it has a sequence.
type source struct {
	sequence rand.Source64
	// used is written by every draw, since a generator is not safe for concurrent use.
	used bool
}

func (s *source) Int63() int64 {
	if s.sequence != nil {
		return s.sequence.Int63()
	}
	return int64(s.below(1 << 63))
}

func (s *source) Uint64() uint64 {
	if s.sequence != nil {
		return s.sequence.Uint64()
	}
	return s.below(0)
}

func (s *source) below(n uint64) uint64 {
	s.used = true
	return sample.Below(n)
}

func (s *source) Seed(seed int64) { *s = *NewSource(seed).(*source) }

func NewSource(seed int64) rand.Source {
	if sample.IsArbitrary(seed) {
		return new(source)
	}
	return &source{sequence: rand.NewSource(seed).(rand.Source64)}
}

// arbitrary relies on the source being the first field of a Rand.
func arbitrary(r *rand.Rand) *source {
	if s, ok := (*(*rand.Source)(unsafe.Pointer(r))).(*source); ok && s.sequence == nil {
		return s
	}
	return nil
}

//go2pins:stub math/rand.Rand.Int63n
func int63n(r *rand.Rand, n int64) int64 {
	if s := arbitrary(r); s != nil && n > 0 {
		return int64(s.below(uint64(n)))
	}
	return r.Int63n(n)
}

//go2pins:stub math/rand.Rand.Int31n
func int31n(r *rand.Rand, n int32) int32 {
	if s := arbitrary(r); s != nil && n > 0 {
		return int32(s.below(uint64(n)))
	}
	return r.Int31n(n)
}

//go2pins:stub math/rand.Rand.Shuffle
func shuffle(r *rand.Rand, n int, swap func(i, j int)) {
	if arbitrary(r) == nil || n < 0 {
		r.Shuffle(n, swap)
		return
	}
	for i := n - 1; i > 0; i-- {
		swap(i, r.Intn(i+1))
	}
}

// global makes a new generator for each call, so that goroutines share nothing.
//
//go2pins:stub math/rand.globalRand
func global() *rand.Rand {
	if seeded := sample.Seeded(); seeded != nil {
		return rand.New(seeded)
	}
	return rand.New(new(source))
}

// Seed does nothing from Go 1.24 on.
func Seed(seed int64) {
	if !sched.Setting("randseednop=0") {
		return
	}
	if sample.IsTime(seed) {
		sample.SetSeeded(nil)
	} else {
		sample.SetSeeded(NewSource(seed))
	}
}
