package machine

// Skips says how the test itself has ended, over all the runs of a machine.
type Skips struct {
	// Skipped and Finished are set if some run has done that.
	Skipped, Finished bool
	Reason            string
}

// Merge gives the same in any order.
func (s *Skips) Merge(other Skips) {
	s.Finished = s.Finished || other.Finished
	if other.Skipped && (!s.Skipped || other.Reason < s.Reason) {
		s.Skipped, s.Reason = true, other.Reason
	}
}

func NoteSkip(m *Machine, reason Str) {
	m.Skips.Merge(Skips{Skipped: true, Reason: m.CopyString(reason)})
}

func NoteFinish(m *Machine) { m.Skips.Finished = true }
