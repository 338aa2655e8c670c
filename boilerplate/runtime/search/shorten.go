package search

import (
	"go2pins/machine"
	"go2pins/wire"
	"slices"
)

// fullEffort is the number of steps that may be spent on shortening a run. Each further cause of a kind gets less.
const fullEffort = 150_000

// shorten leaves out moves and joins the turns of a goroutine, as long as the violation still shows.
func (s *Search) shorten(symptom Symptom, run *Schedule) *Schedule {
	effort := fullEffort / (1 + len(s.found[symptom.Kind]))
	if run.Loop > 0 {
		return run
	}
	best := *run
	best.Moves = slices.Clone(run.Moves)
	m, spent := s.Image.New(run.Options), 0
	try := func(moves []machine.Move) bool {
		if spent += len(moves) + 30; spent > effort || s.IsStopped() {
			return false
		}
		candidate := best
		candidate.Moves = moves
		if m.Restart(s.Image); symptom.Kind == wire.KindRace {
			m.WatchRaces()
		}
		o := s.play(m, symptom, &candidate, func(int) {})
		better := len(o.made) < len(best.Moves) || len(turns(o.made)) < len(turns(best.Moves))
		if o.shown && better {
			best.Moves = o.made
		}
		return o.shown && better
	}
	for improved := true; improved && spent <= effort; {
		improved = false
		for size := (len(best.Moves) + 1) / 2; size > 0 && spent <= effort/2; size /= 2 {
			for end := len(best.Moves); end >= size && spent <= effort/2; end = min(end-size, len(best.Moves)) {
				improved = try(slices.Concat(best.Moves[:end-size], best.Moves[end:])) || improved
			}
		}
		for i := 0; i < len(turns(best.Moves)) && spent <= effort; i++ {
			all := turns(best.Moves)
			gap := slices.IndexFunc(all[i+1:], func(turn []machine.Move) bool { return turn[0].Slot == all[i][0].Slot })
			if gap < 0 {
				continue
			}
			next := i + 1 + gap
			before, between, after := slices.Concat(all[:i]...), slices.Concat(all[i+1:next]...), slices.Concat(all[next+1:]...)
			if try(slices.Concat(before, all[i], all[next], between, after)) || try(slices.Concat(before, between, all[i], all[next], after)) {
				improved = true
			}
		}
	}
	shortenJump(&best, func() bool {
		if m.Restart(s.Image); symptom.Kind == wire.KindRace {
			m.WatchRaces()
		}
		return s.play(m, symptom, &best, func(int) {}).shown
	})
	return &best
}

// turns splits moves where the goroutine changes.
func turns(moves []machine.Move) (all [][]machine.Move) {
	start := 0
	for i := range moves {
		if i+1 == len(moves) || moves[i+1].Slot != moves[i].Slot {
			all, start = append(all, moves[start:i+1]), i+1
		}
	}
	return all
}
