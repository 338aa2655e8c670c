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

// YieldsIfObserved is the scheduling point of native code that is about to write. That must be repeated if it yields.
func (m *Machine) YieldsIfObserved(p Ptr, size uint64) bool {
	o := &m.objects[p.object()]
	if m.Resumed() || m.inAtom || o.flags&shared == 0 || size == 0 || m.Knowledge[o.class].Observed == 0 {
		return false
	}
	if m.Knowledge[o.class].Observed&m.classes[o.class].parts(p.offset(), size) != 0 {
		m.yield(opPoint, 0, 0)
	}
	return m.Unwinding
}

// Global is the address of a package variable.
func Global(number int) Ptr { return pointerTo(uint32(firstGlobal + number)) }

// DescribeGlobal is the value of a package variable, in brief.
func (m *Machine) DescribeGlobal(number int) string {
	return m.brief(m.Types[m.classes[m.Globals[number]].Types[0]], m.At(Global(number)), 0)
}

// Where is the line of the user's at which the goroutine in a slot stands, if there is one.
func (m *Machine) Where(slot int) *Location {
	return m.Locate(m.ownSite(m.userSiteOf(m.goroutines[slot])))
}
