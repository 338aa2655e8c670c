package engine

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestStatesComeOutOfParcelsAsTheyWentIn(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var d depot
	var in packer
	var states [][]uint64
	var words int64
	state := []uint64{1}
	for n := range 30_000 {
		state = slices.Clone(state)
		state[random.IntN(len(state))] = random.Uint64N(1000)
		if n%100 == 0 {
			state = append(state, random.Uint64())
		}
		states, words = append(states, state), words+int64(len(state))
		in.add(&d, node(n), state)
	}
	if lent := d.lent.Load(); lent < packingStarts || lent > words/2 {
		t.Errorf("%d words take %d", words, lent)
	}
	var out unpacker
	count := 0
	for _, p := range in.parcels {
		for out.open(p); len(out.rest) > 0; count++ {
			if n, got := out.next(); int(n) != count || !slices.Equal(got, states[n]) {
				t.Fatalf("state %d came out as %d, %v", count, n, got)
			}
		}
	}
	if count != len(states) {
		t.Errorf("%d of %d states came out", count, len(states))
	}
}
