// Package sample draws the random numbers of math/rand and its v2.
//
//go2pins:unwatched
package sample

import (
	"math/bits"

	"go2pins/models/sched"
)

const (
	// enumerated is the largest range of which every value is tried. It takes in percentages.
	enumerated = 100
	// likely is the largest range in which a given value is likely enough to be tried.
	likely = 1 << 16
	// varied is the number of draws of a run that also try the ends of their range; each triples the runs.
	varied = 4
)

// draws never repeats, so that a loop that waits for a new value is no cycle.
var draws uint64

// Below is a number below n, for which 0 stands for 1<<64.
func Below(n uint64) uint64 {
	value := draw(n)
	sched.NoteDraw(value)
	return value
}

func draw(n uint64) uint64 {
	if n != 0 && n <= enumerated {
		return uint64(sched.Choose(int(n)))
	}
	sched.Assume("random numbers from a range of more than 100 values were sampled")
	draws++
	value, edge := scramble(draws), uint64(0)
	if n != 0 {
		value, _ = bits.Mul64(value, n)
	}
	if n == 0 || n > likely {
		edge = value >> 8
	}
	if draws <= varied {
		switch sched.Choose(3) {
		case 1:
			return edge
		case 2:
			return n - 1 - edge
		}
	}
	return value
}

// scramble is the output function of SplitMix64, which gives no value twice.
func scramble(x uint64) uint64 {
	x *= 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// IsTime reports whether a seed looks like a reading of the clock, in any unit.
func IsTime(seed int64) bool {
	for unit := int64(1); unit <= 1e9; unit *= 1000 {
		if sched.IsRecentTime(seed, unit) {
			return true
		}
	}
	return false
}

// NoteSeed is for a generator that gives Go's own sequence.
func NoteSeed() {
	if sched.IsRecentTime(sched.Epoch, 1) {
		sched.Assume("a generator with a seed of its own was tried with that seed alone, also if it came from the clock")
	}
}

var lastSeed int64

// IsArbitrary reports whether a generator's seed is a reading of the clock so fine that any sequence may follow.
func IsArbitrary(seed int64) bool {
	if !sched.IsRecentTime(seed, 1) || sched.InBubble() {
		NoteSeed()
		return false
	}
	if seed == lastSeed {
		sched.NotModelled("a second random generator with the same seed from the clock")
	}
	lastSeed = seed
	return true
}

// Next is one sample of 64 bits, for crypto/rand.
func Next() uint64 {
	sched.Assume("crypto/rand was tried with one sequence of bytes")
	draws++
	return scramble(draws)
}

// Fill draws bytes as Next does.
func Fill(data []byte) {
	var bits uint64
	for i := range data {
		if bits >>= 8; i%8 == 0 {
			bits = Next()
		}
		data[i] = byte(bits)
	}
}

// Unique is for a name or a seed that must differ from all others, and whose value does not matter.
func Unique() uint64 {
	draws++
	return scramble(draws)
}
