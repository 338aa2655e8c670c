package machine

// If every operation on a sync.Cond is made under its lock, none can come between another and the Lock before it. So they
// need no steps of their own. That is assumed and checked: the first that is not known to be under the lock teaches the
// search otherwise, for all of its class. Up to there the reduced search has all runs.

// IsUnderLock reports that an operation on a Cond needs no scheduling point. A state does not say who holds a lock, so
// only one that the goroutine has taken in this step counts.
func IsUnderLock(m *Machine, cond, lock Ptr) bool {
	if m.Observed || m.Unreduced || m.isPrivate(cond) {
		return false
	}
	if lock == 0 || lock != m.justLocked {
		m.Learned[m.ClassOf(cond)].Unguarded = true
		return false
	}
	return !m.Knowledge[m.ClassOf(cond)].Unguarded
}

func (m *Machine) noteLocking(operation Operation, lock Ptr) {
	if operation == Locked {
		m.justLocked = lock
	} else if lock == m.justLocked {
		m.justLocked = 0
	}
}
