package portfolio

import (
	"math"
	"testing"
)

func grown(deepest int, states func(depth float64) float64) (g growth) {
	for depth := 1; depth <= deepest; depth++ {
		g.note(depth, int64(states(float64(depth))))
	}
	return g
}

func TestAPowerOfTheDepthGoesOn(t *testing.T) {
	if factor := grown(40, func(d float64) float64 { return d * d * d }).upTo(80); math.Abs(factor-8) > 0.1 {
		t.Errorf("got %v, want 8", factor)
	}
}

func TestOneLevelWithManyStatesIsNoStraightLine(t *testing.T) {
	var g growth
	if g.note(10, 100_000); g.upTo(200) < 1e6 {
		t.Errorf("got %v", g.upTo(200))
	}
}

func TestAProofThatIsStuckIsNotNear(t *testing.T) {
	g := grown(100, func(d float64) float64 { return d })
	if g.note(100, 1_000_000); g.upTo(100) < 1_000 {
		t.Errorf("got %v", g.upTo(100))
	}
}

func TestACounterThatNeverEndsIsNotNear(t *testing.T) {
	if factor := grown(5_000, func(d float64) float64 { return 3 * d }).remaining(0); !math.IsInf(factor, 1) {
		t.Errorf("got %v", factor)
	}
}
