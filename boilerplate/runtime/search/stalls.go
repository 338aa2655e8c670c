package search

import (
	"fmt"
	"go2pins/machine"
	"math/rand/v2"
	"slices"
	"time"
)

// timingAssumptions says how long a stall breaks the test, and where.
func (s *Search) timingAssumptions() (all []string) {
	for site, stall := range s.fragile {
		if stall == s.Options.JumpLength(machine.LongJump) {
			stall = s.leastJumpTo(site)
		}
		text := "nothing takes unusually long: if it does, the test fails"
		if stall > 0 {
			text = fmt.Sprintf("the machine does not stall for %v: if it does, the test fails", time.Duration(stall))
		}
		if at := s.Model.Locate(site); at != nil {
			text += fmt.Sprintf(" at %s:%d", at.File, at.Line)
		}
		all = append(all, text)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// shortenJump makes a run's jump, if it has one, as short as it can be while the run still shows what it did.
func shortenJump(run *Schedule, shows func() bool) (nanoseconds int64) {
	at := slices.IndexFunc(run.Moves, machine.Move.IsJump)
	if at < 0 {
		return 0
	}
	jump := &run.Moves[at].Choice
	enough := *jump
	for low, high := int32(machine.ShortJump+1), int32(machine.LongJump); low < high; {
		*jump = (low + high) / 2
		if run.Options.JumpLength(*jump) >= run.Options.JumpLength(enough) {
			high = *jump
		} else if shows() {
			high, enough = *jump, *jump
		} else {
			low = *jump + 1
		}
	}
	*jump = enough
	return run.Options.JumpLength(enough)
}

// leastJumpTo measures a failure that the search has seen after the long jump. The search keeps no run that ends in one,
// so this looks for its own, at random.
func (s *Search) leastJumpTo(site machine.SiteID) int64 {
	options := s.Snapshot()
	options.Conflicts, options.Symmetric = false, false
	m, random := s.Image.New(options), rand.New(rand.NewPCG(uint64(site), 0))
	isThere := func(e *machine.Ending) bool { return e != nil && e.Kind == machine.Timing && e.Site == site }
	for steps := 0; steps < 20_000 && !s.IsStopped(); steps += 20 {
		m.Restart(s.Image)
		run, odds := &Schedule{Options: options}, 1<<random.IntN(6)
		var ending *machine.Ending
		var tidy Tidier
		for ; ending == nil && len(run.Moves) < 5_000; tidy.After(m) {
			moves := slices.DeleteFunc(m.Moves(), func(move machine.Move) bool {
				return move.Slot == machine.Stall && (move.Choice != machine.LongJump || random.IntN(odds) != 0)
			})
			if len(moves) == 0 {
				break
			}
			move := moves[random.IntN(len(moves))]
			run.Moves = append(run.Moves, Identify(m, move))
			ending = m.Step(move)
			steps += 1 + int(m.Effort)
		}
		if isThere(ending) && slices.ContainsFunc(run.Moves, machine.Move.IsJump) {
			return shortenJump(run, func() bool {
				m.Restart(s.Image)
				return isThere(s.play(m, Symptom{}, run, func(int) {}).ending)
			})
		}
	}
	return options.JumpLength(machine.LongJump)
}

// needsStall reports that the best counterexample with a symptom has a stall, which a run without one would improve on.
func (s *Search) needsStall(symptom Symptom) bool {
	return slices.ContainsFunc(s.found[symptom.Kind], func(f *finding) bool { return f.symptom == symptom && f.Stall > 0 })
}
