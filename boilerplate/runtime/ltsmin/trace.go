package ltsmin

import (
	"errors"
	"go2pins/fingerprint"
	"slices"
)

// way is a sequence of steps that own their states.
type way []step

func (w way) moves() (moves []int) {
	for _, s := range w {
		if s.move >= 0 {
			moves = append(moves, s.move)
		}
	}
	return moves
}

func (w way) end() position { return w[len(w)-1].to }

var errStrayTrace = errors.New("LTSmin gave a trace that is no counterexample")

// follow takes the steps that a trace names, up to the goal. The way starts with a step to the initial position.
func (s *space) follow(trace []int) (way, error) {
	taken := way{{to: s.initial(), move: -1}}
	for _, index := range trace {
		if taken.end().goal {
			break
		}
		steps, _ := s.successors(taken.end())
		if index < 0 || index >= len(steps) {
			return nil, errStrayTrace
		}
		taken = append(taken, steps[index].kept())
	}
	return taken, nil
}

func (s step) kept() step {
	s.to.state = slices.Clone(s.to.state)
	return s
}

type key struct {
	print fingerprint.Fingerprint
	control
}

func (p position) key() key { return key{fingerprint.Hash(p.state), p.control} }

func keysOf(w way) map[key]bool {
	keys := map[key]bool{}
	for _, s := range w {
		keys[s.to.key()] = true
	}
	return keys
}

// A depth-first search gives long traces. Beyond shortEnough steps, so many nearby positions are searched for a shorter.
const (
	shortEnough = 100
	nearby      = 20_000
)

// lasso turns a trace into a way to the goal or an accepted run. Of a cycle it trusts only that the trace ends in an accepting component:
// pins2lts-seq does not write the way round, and pins2lts-mc leaves out the step that closes it.
func (s *space) lasso(trace []int, stop func() bool) (stem, cycle way, err error) {
	if stem, err = s.follow(trace); err != nil || !stem.end().goal && !s.needsCycles() {
		return nil, nil, errStrayTrace
	} else if stem.end().goal && len(stem) <= shortEnough {
		return stem, nil, nil
	}
	last, onTrace := stem.end(), keysOf(stem)
	near := func(_ key, searched int) bool { return searched < nearby && !stop() }
	if !last.goal {
		home := last.key()
		for _, allowed := range []func(key, int) bool{
			near,
			func(k key, _ int) bool { return onTrace[k] },
			func(_ key, searched int) bool {
				return int64(searched*(8*len(last.state)+200)) < s.Request.Bytes && !stop()
			},
		} {
			if cycle = s.shortest(last, allowed, func(k key, accepted bool) bool { return accepted && k == home }); cycle != nil {
				break
			}
		}
		if cycle == nil {
			return nil, nil, errors.New("LTSmin reported a cycle that could not be found again within the limits")
		}
	}
	targets := keysOf(cycle)
	arrives := func(k key, _ bool) bool { return targets[k] || k.goal && last.goal }
	if arrives(s.initial().key(), false) {
		stem = stem[:1]
	} else if shorter := s.shortest(s.initial(), near, arrives); shorter != nil {
		stem = shorter
	}
	entry := slices.IndexFunc(cycle, func(s step) bool { return s.to.key() == stem.end().key() })
	return stem, slices.Concat(cycle[entry+1:], cycle[:entry+1]), nil
}

// shortest finds a way of at least one step, or nil. wanted is told whether the way has passed an accepting position.
func (s *space) shortest(from position, allowed func(k key, searched int) bool, wanted func(k key, accepted bool) bool) way {
	type visit struct {
		step
		parent   int
		accepted bool
	}
	type mark struct {
		key
		accepted bool
	}
	visits, seen := []visit{{step: step{to: from}}}, map[mark]bool{}
	for at := 0; at < len(visits); at++ {
		if at > 0 && !allowed(visits[at].to.key(), at) {
			break
		}
		steps, _ := s.successors(visits[at].to)
		for _, next := range steps {
			m := mark{next.to.key(), visits[at].accepted || s.isAccepting(next.to.control)}
			if wanted(m.key, m.accepted) {
				found := way{next.kept()}
				for i := at; i != 0; i = visits[i].parent {
					found = append(found, visits[i].step)
				}
				slices.Reverse(found)
				return found
			}
			if !seen[m] && allowed(m.key, len(visits)) {
				seen[m], visits = true, append(visits, visit{next.kept(), at, m.accepted})
			}
		}
	}
	return nil
}
