// Package fingerprint hashes states, and what they are made of, to 128 bits.
package fingerprint

import "math/bits"

// Fingerprint stands for a state. It is no array, because Go keeps none in registers.
type Fingerprint struct{ High, Low uint64 }

func Mix(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return high ^ low
}

// hashKeys are fixed random numbers, two for each word of a block.
var hashKeys = func() (keys [64][4]uint64) {
	var counter uint64
	for i := range keys {
		for j := range keys[i] {
			counter += 0x9e3779b97f4a7c15
			keys[i][j] = Mix(Mix(counter, 0xbf58476d1ce4e5b9)^counter, 0x94d049bb133111eb)
		}
	}
	return keys
}()

// Hash has two lanes with independent keys. Within a block, each is a sum of products of keyed words, as in UMAC's
// NH, so that no multiplication waits for another.
func Hash(state []uint64) Fingerprint {
	a, b := uint64(len(state)), ^uint64(len(state))
	if len(state)%2 == 1 {
		last := state[len(state)-1]
		a, b = Mix(last^0x8ebc6af09c88c6e3, 0xa0761d6478bd642f)+a, Mix(last^0x589965cc75374cc3, 0xe7037ed1a0b428db)+b
	}
	for len(state) >= 2 {
		pairs := min(len(state)/2, len(hashKeys))
		for i, keys := 0, hashKeys[:pairs]; i < len(keys) && len(state) >= 2; i, state = i+1, state[2:] {
			k := &keys[i]
			a += Mix(state[0]^k[0], state[1]^k[1])
			b += Mix(state[0]^k[2], state[1]^k[3])
		}
		// Both steps can be undone, so that nothing is lost between blocks.
		a, b = (a^a>>32)*0xd6e8feb86659fd93, (b^b>>32)*0xa3b195354a39b70d
	}
	return Fingerprint{a ^ a>>29, b ^ b>>29}
}

// Scramble is the last stage of SplitMix64: every bit of the result depends on every bit of x.
func Scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// With stands for f followed by a number.
func (f Fingerprint) With(number uint32) Fingerprint {
	return Fingerprint{Mix(f.High^uint64(number), 0xa0761d6478bd642f), Mix(f.Low^uint64(number), 0xe7037ed1a0b428db)}
}

func (f Fingerprint) Plus(g Fingerprint) Fingerprint {
	return Fingerprint{f.High + g.High, f.Low + g.Low}
}
