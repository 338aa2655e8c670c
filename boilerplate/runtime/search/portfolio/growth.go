package portfolio

import "math"

// growth follows how the states of a proof multiply as it gets deeper, to guess how many are still to come. The guess
// only decides how much time an entry gets, and it errs on the hopeful side.
type growth []level

// level has the number of states when a depth was reached, and the last that was noted before it was left.
type level struct{ depth, onArrival, states float64 }

// note starts afresh if the proof has.
func (g *growth) note(depth int, states int64) {
	now := level{float64(depth), float64(max(states, 1)), float64(max(states, 1))}
	if n := len(*g); n > 0 && (now.depth < (*g)[n-1].depth || now.states < (*g)[n-1].states) {
		*g = nil
	}
	if n := len(*g); depth > 0 && (n == 0 || now.depth > (*g)[n-1].depth*1.02) {
		*g = append(*g, now)
	} else if n > 0 {
		(*g)[n-1].states = now.states
	}
}

// exponent is the k for which the states grew like the k-th power of the depth, over the last fifth of the way. It
// also returns the growth before that.
func (g growth) exponent() (k float64, earlier growth) {
	for i := len(g) - 2; i >= 0; i-- {
		if a, b := g[i], g[len(g)-1]; a.depth <= 0.8*b.depth {
			return math.Log(b.states/a.states) / math.Log(b.depth/a.depth), g[:i+1]
		}
	}
	if n := len(g); n > 0 && g[n-1].depth > 1 {
		return math.Log(g[n-1].states) / math.Log(g[n-1].depth), nil
	}
	return 1, nil
}

// upTo is the factor by which the states grow until a depth, if the exponent stays as it is. A proof that is stuck at one
// depth is taken to need at least as much again, by factor, as it has there.
func (g growth) upTo(depth int) float64 {
	if len(g) == 0 {
		return math.Inf(1)
	}
	k, _ := g.exponent()
	last := g[len(g)-1]
	return max(math.Pow(max(float64(depth)/last.depth, 1), max(k, 1)), last.states/last.onArrival)
}

// remaining is that factor for a breadth-first search, given the length of the shortest run that has ended, or 0. Its
// levels are widest about half way, and fall off like a bell curve.
func (g growth) remaining(shortest int) float64 {
	k, earlier := g.exponent()
	if before, _ := earlier.exponent(); shortest == 0 && k < 4 && k > 0.95*before {
		return math.Inf(1) // a few numbers that count up for ever
	}
	return max(math.Exp(k/2), g.upTo(shortest/2))
}
