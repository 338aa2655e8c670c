package machine

// No change of an atom may fall between two states. An atom is a function of the shared memory that it reads, and
// those parts are learned (see Knowledge); every write to one starts a step, and so does every operation of a model on
// a shared object.

// observe sees an access of an atom to shared memory. Models may write, so that an atom can take a lock.
func (m *Machine) observe(p Ptr, o *object, size uint64, how mode, site SiteID) {
	if how&writing != 0 && site != 0 {
		m.Unsupported("an atom that changes a variable", site)
	}
	m.Learned[o.class].Observed |= m.classes[o.class].parts(p.offset(), size)
}

// IsObserved and Mark are the primitives of boilerplate/models/calls.
func IsObserved(m *Machine) bool { return (m.Observed || m.booting) && !m.inAtom }

func Mark(m *Machine, action Str) {
	if r := m.recorder; r != nil {
		r.add(Step{Goroutine: m.current.id, Location: r.place(m.UserSite()), Action: m.CopyString(action), Operation: "other"})
	}
}
