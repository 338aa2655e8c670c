package sampling

import (
	"go2pins/machine"
	"go2pins/search"
)

// setUp is the start that all runs share, since it has no choice. It is made once, and runs go on from its end.
type setUp struct {
	image     *machine.Image
	knowledge machine.Knowledge
	moves     []machine.Move
	// steps is what it cost to make.
	steps int64
	// A replay collects garbage at the same moments as the run did, so the checkpoint is at one of those. Without a
	// checkpoint, runs start from the image.
	checkpoint *machine.Checkpoint
	tidy       search.Tidier
}

// longestSetUp, in moves, ends that of a program which never has a choice.
const longestSetUp = 300

func newSetUp(s *search.Search, m *machine.Machine, options machine.Options) *setUp {
	u := &setUp{image: s.Image, knowledge: options.Knowledge}
	m.Configure(options)
	tidy := u.start(m)
	var made []machine.Move
	for moves := m.Moves(); len(moves) == 1 && len(made) < longestSetUp && !s.IsStopped(); moves = m.Moves() {
		made = append(made, search.Identify(m, moves[0]))
		ending := m.Step(moves[0])
		// What a step finds is left for the runs to find again.
		if u.steps += costOfStep(m); ending != nil || len(m.Findings) > 0 {
			break
		}
		if tidy.After(m) {
			u.moves, u.checkpoint, u.tidy = made, m.Checkpoint(), tidy
		}
	}
	s.Learn(search.LessonsOf(m))
	return u
}

// isOutdated reports that its steps would now end at other points.
func (u *setUp) isOutdated(options machine.Options) bool {
	return u.knowledge.Clone().Merge(options.Knowledge)
}

func (u *setUp) start(m *machine.Machine) search.Tidier {
	if u.checkpoint != nil {
		m.RestartAt(u.checkpoint)
	} else {
		m.Restart(u.image)
		m.WatchRaces()
		m.WatchAims()
	}
	return u.tidy
}
