package machine

import "go2pins/heap"

// No change of an atom may fall between two states. An atom is a function of the shared memory that it reads, and
// those parts are learned (see Knowledge); every write to one starts a step, and so does every operation of a model on
// a shared object. Only the stores of one assignment share a step.

// assignment is no part of the state: it lasts until the goroutine yields.
type assignment struct {
	// isSeen is set by a write that an atom can see, and continues lets the next such write follow in the same step.
	isSeen, continues bool
}

func ResetAssignment(m *Machine)    { m.assignment = assignment{} }
func ContinueAssignment(m *Machine) { m.assignment.continues = m.assignment.isSeen }

// observe sees an access of an atom to shared memory. Models may write, so that an atom can take a lock.
func (m *Machine) observe(p Ptr, o *heap.Header, size uint64, how mode, site SiteID) {
	if how&writing != 0 && site != 0 {
		m.Unsupported("an atom that changes a variable", site)
	}
	m.Learned[o.Class()].Observed |= m.Classes[o.Class()].Mask(p.Offset(), size)
}

// IsObserved reports whether a formula may watch the code that is running.
func IsObserved(m *Machine) bool { return (m.Observed || m.booting) && !m.inAtom }

// YieldsIfObserved is the scheduling point of native code that is about to write. That must be repeated if it yields.
func (m *Machine) YieldsIfObserved(p Ptr, size uint64) bool {
	o := m.HeaderOf(p)
	if m.Resumed() || m.inAtom || !o.IsShared() || size == 0 || m.Knowledge[o.Class()].Observed == 0 {
		return false
	}
	if m.Knowledge[o.Class()].Observed&m.Classes[o.Class()].Mask(p.Offset(), size) != 0 {
		m.yield(opPoint, 0, 0)
	}
	return m.Unwinding
}
