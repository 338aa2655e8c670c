// Package rand lets the top-level functions give any value. A generator with a seed is transpiled.
package rand

import (
	"math/bits"
	"math/rand/v2"

	"go2pins/models/sample"
)

type arbitrary struct{}

func (arbitrary) Uint64() uint64 { return sample.Below(0) }

//go2pins:replace
var globalRand = rand.New(arbitrary{})

// below is what all functions with a range call.
//
//go2pins:stub math/rand/v2.Rand.uint64n
func below(r *rand.Rand, n uint64) uint64 {
	if r == globalRand {
		return sample.Below(n)
	}
	// Lemire's method, with the same draws as Go.
	if n&(n-1) == 0 {
		return r.Uint64() & (n - 1)
	}
	for {
		if high, low := bits.Mul64(r.Uint64(), n); low >= -n%n {
			return high
		}
	}
}

// Float64 and Float32 take the low bits of a draw, whose ends would not be the ends of their range.
func Float64() float64 { return float64(sample.Below(1<<53)) / (1 << 53) }
func Float32() float32 { return float32(sample.Below(1<<24)) / (1 << 24) }

func NewPCG(seed1, seed2 uint64) *rand.PCG {
	sample.NoteSeed()
	return rand.NewPCG(seed1, seed2)
}
