package sampling

import "go2pins/machine"

// guide writes the recipes. Half of them aim at a suspect while there is one. Of the others, one in three varies a run
// that has shown a new ordering, as Fray and RFF do, and the rest are fresh.
type guide struct {
	model *machine.Model
	known map[ordering]standing
	// suspects has a queue for each rank, the likeliest first.
	suspects [ranks][]recipe
	fruitful []fruit
	// written counts all recipes, and fresh those that owe nothing to another.
	written, fresh uint64
	// ownOrderings counts those that have been shown between two places of the user's code.
	ownOrderings int
}

// fruit is a run that has shown a new ordering at a step.
type fruit struct {
	recipe
	step int
}

const ranks = 4

func (g *guide) next(longest int) recipe {
	g.written++
	if g.written%2 == 0 {
		if aimed := g.nextSuspect(); aimed != nil {
			return aimed
		}
	}
	if g.written%3 == 0 && len(g.fruitful) > 0 {
		return g.variation(longest)
	}
	g.fresh++
	return recipe{{seed: g.fresh - 1, style: styleOf(g.fresh-1, longest)}}
}

func (g *guide) nextSuspect() recipe {
	for rank := range g.suspects {
		for queue := &g.suspects[rank]; len(*queue) > 0; {
			aimed := (*queue)[0]
			if *queue = (*queue)[1:]; g.known[aimed[len(aimed)-1].wanted] != shown {
				return aimed
			}
		}
	}
	return nil
}

// variation prefers the later fruits, whose orderings are the rarer, and parts from one near its new ordering.
func (g *guide) variation(longest int) recipe {
	random := randomOf(g.written)
	f := g.fruitful[max(random.IntN(len(g.fruitful)), random.IntN(len(g.fruitful)))]
	reach := 1 << random.IntN(6)
	seed := random.Uint64()
	return f.with(twist{step: max(f.step+1+random.IntN(2*reach)-reach, 0), seed: seed, style: styleOf(seed, longest)})
}

func (g *guide) hasOwnSuspects() bool { return len(g.suspects[0])+len(g.suspects[1]) > 0 }

func (g *guide) isOwn(o ordering) bool {
	return (o.first == 0 || g.model.Sites[o.first].Own) && g.model.Sites[o.then].Own
}

// learn takes the runs of a batch in their order.
func (g *guide) learn(run *sample) {
	last := -1
	for _, s := range run.shown {
		if g.known[s.ordering] != shown {
			if g.known[s.ordering] = shown; g.isOwn(s.ordering) {
				g.ownOrderings, last = g.ownOrderings+1, s.step
			}
		}
	}
	if last >= 0 {
		g.fruitful = append(g.fruitful, fruit{run.recipe, last})
	}
	for _, s := range run.suspects {
		if g.known[s.ordering] == unknown {
			g.known[s.ordering] = suspected
			g.suspect(run.recipe.aimedAt(s, g.written), s.isUnordered)
		}
	}
	if aim := run.recipe[len(run.recipe)-1]; run.couldStall && aim.wanted.then != 0 && !aim.mayStall {
		aim.mayStall = true
		g.suspect(append(run.recipe[:len(run.recipe)-1:len(run.recipe)-1], aim), false)
	}
}

func (g *guide) suspect(aimed recipe, isUnordered bool) {
	rank := 0
	if !g.isOwn(aimed[len(aimed)-1].wanted) {
		rank += 2
	}
	if !isUnordered {
		rank++
	}
	g.suspects[rank] = append(g.suspects[rank], aimed)
}
