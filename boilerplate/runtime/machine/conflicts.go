package machine

// Vector clocks find a race on the run that they are given, but a search over states takes only one of the runs to
// each state. So each state holds the accesses that its goroutines have made since they last released anything: no
// other goroutine can be ordered after those. If a race exists, then in some run the goroutine of the earlier access
// takes no further step before the later one, and so the two meet here.
//
// A release that is no scheduling point would hide the accesses of its own step. Those stay, with the address of
// what was released as their guard, until someone acquires it.
//
// A goroutine that polls a channel, with len or a default case, can depend on a send or receive without being ordered
// after it. So an operation on such a channel guards the accesses before it in the same way; see releaseTo.
type access struct {
	p, guard Ptr
	size     uint32
	how      mode
	// fresh accesses are those of the step under way.
	fresh bool
	// owner is nil once the goroutine has ended, or if the access is blurred.
	owner   *Goroutine
	blurred bool
}

const accessWords = 3

func (m *Machine) encodeRecent(out []uint64) []uint64 {
	for _, a := range m.recent {
		out = append(out, uint64(a.p), uint64(a.guard), uint64(a.size)<<32|encodeOwner(a.owner)|bit(a.blurred, 3)|uint64(a.how)<<1|bit(a.fresh, 0))
	}
	return out
}

func (m *Machine) loadRecent(in []uint64) {
	for m.recent = m.recent[:0]; len(in) > 0; in = in[accessWords:] {
		m.HeaderOf(Ptr(in[0])).MarkLogged()
		m.recent = append(m.recent, access{Ptr(in[0]), Ptr(in[1]), uint32(in[2] >> 32), mode(in[2] >> 1 & 3), in[2]&1 != 0, m.decodeOwner(in[2]), in[2]&8 != 0})
	}
}

func (m *Machine) logAccess(g *Goroutine, p Ptr, size uint32, how mode) {
	o, end := m.HeaderOf(p), p+Ptr(size)
	var same *access
	if o.IsLogged() {
		for i := range m.recent {
			a := &m.recent[i]
			switch {
			case a.p > end || p > a.p+Ptr(a.size):
			case a.owner == g:
				covers := a.how == writing && a.p <= p && end <= a.p+Ptr(a.size)
				if a.guard == 0 && (a.how == how || covers) {
					same = a
				}
			case a.p == end || p == a.p+Ptr(a.size) || !how.conflicts(a.how):
			case a.blurred:
				if m.live > 1 {
					m.Learned[o.Class()].Owned |= m.Classes[o.Class()].Mask(a.p.Offset(), uint64(a.size))
				}
			default:
				from := max(p, a.p)
				m.noteRace(from, uint64(min(end, a.p+Ptr(a.size))-from), new([2]Access))
			}
		}
	}
	switch {
	case same != nil:
		from, to := min(same.p, p), max(same.p+Ptr(same.size), end)
		same.fresh = same.fresh || uint32(to-from) != same.size
		same.p, same.size = from, uint32(to-from)
	case m.live > 1 || len(m.timers) > 0: // otherwise all goroutines to come are started after this access
		o.MarkLogged()
		m.recent = append(m.recent, access{p, 0, size, how, true, g, false})
	}
}

// settle ends a step. It blurs the guarded accesses, so that states do not differ by who held a lock last. An access
// that conflicts with a blurred one may or may not race, so from then on the search keeps owners for that memory. The
// run that shows a race has the earlier access's goroutine still there, so a goroutine that is alone can ignore them.
func (m *Machine) settle() {
	m.dropRecent(func(a *access) bool {
		if a.fresh && a.guard != 0 && a.owner != nil && !m.Unreduced && !m.isPolled(a.guard) {
			class := m.Object(a.p).Class()
			if m.Knowledge[class].Owned&m.Classes[class].Mask(a.p.Offset(), uint64(a.size)) == 0 {
				a.owner, a.blurred = nil, true
			}
		}
		a.fresh = false
		return a.blurred && m.live == 1
	})
}

func (m *Machine) dropRecent(drop func(*access) bool) {
	kept := m.recent[:0]
	for i := range m.recent {
		if a := &m.recent[i]; !drop(a) {
			kept = append(kept, *a)
		}
	}
	m.recent = kept
}

// forget drops the accesses of a goroutine that releases something, except those that a guard keeps.
func (m *Machine) forget(g *Goroutine) {
	if len(m.recent) > 0 {
		m.dropRecent(func(a *access) bool { return a.owner == g && !(a.fresh && a.guard != 0 && a.guard == m.releasing) })
		m.releasing = 0
	}
}

// poll notes that the running goroutine sees how full a channel is.
func (m *Machine) poll(ch Ptr) {
	if ch != 0 && m.IsShared(ch) && m.channel(ch).capacity > 0 && !m.channel(ch).timer && m.Conflicts && !m.inAtom {
		m.Learned[m.ClassOf(ch)].Polled = true
	}
}

func (m *Machine) isPolled(ch Ptr) bool { return m.Knowledge[m.ClassOf(ch)].Polled }

// releaseTo is what a send or receive through a buffer does to the recent accesses. The guard of senders is the
// channel's address, and that of receivers the next; each side acquires the other's.
func (m *Machine) releaseTo(g *Goroutine, ch Ptr, send bool) {
	if !m.isPolled(ch) {
		m.forget(g)
		return
	}
	own, other := ch, ch+1
	if !send {
		own, other = other, own
	}
	m.unguard(other)
	for i := range len(m.recent) {
		if a := &m.recent[i]; a.owner == g {
			// Fresh accesses make the next release a step of its own.
			if a.fresh = true; a.guard == 0 {
				a.guard = own
			} else if a.guard != own {
				second := *a
				second.guard = own
				m.recent = append(m.recent, second)
			}
		}
	}
}

// unguard drops the accesses that p guards, also where they are listed again with another guard.
func (m *Machine) unguard(p Ptr) {
	for i := range m.recent {
		if a := &m.recent[i]; a.guard == p && !a.blurred {
			for j := range m.recent {
				if b := &m.recent[j]; b.guard != 0 && b.owner == a.owner && b.p == a.p && b.how == a.how && (m.isPolled(p) || m.isPolled(b.guard)) {
					b.guard = p
				}
			}
		}
	}
	m.dropRecent(func(a *access) bool { return a.guard == p })
}

// refresh makes a goroutine's accesses count as this step's, because it runs without having been chosen to.
func (m *Machine) refresh(g *Goroutine) {
	for i := range m.recent {
		m.recent[i].fresh = m.recent[i].fresh || m.recent[i].owner == g
	}
}

func (m *Machine) orphan(g *Goroutine) {
	for i := range m.ends {
		if m.ends[i].owner == g {
			m.ends[i].owner = nil
		}
	}
	for i := range m.recent {
		if m.recent[i].owner == g {
			m.recent[i].owner = nil
		}
	}
}

func (m *Machine) isGuard(p Ptr) bool {
	for i := range m.recent {
		if m.recent[i].guard == p {
			return true
		}
	}
	return false
}

func (m *Machine) guard(g *Goroutine, p Ptr) {
	for i := range m.recent {
		if a := &m.recent[i]; a.owner == g && a.fresh {
			a.guard = p
		}
	}
}

// yieldsBeforeRelease is the scheduling point before an operation that only lets others go ahead: an unlock, say.
// Such an operation can be moved before any step of another goroutine (it is a left mover, in Lipton's words), so it
// needs a step of its own only if it would hide this step's accesses. A guard keeps them, but each has room for one.
func (m *Machine) yieldsBeforeRelease(p Ptr, guards bool) bool {
	if m.Resumed() || m.inAtom {
		return false
	}
	for i := range m.recent {
		if a := &m.recent[i]; a.owner == m.current && a.fresh && (!guards || a.guard != 0) {
			m.yieldBefore(p)
			return true
		}
	}
	// To a formula the moment matters: an atom may see it, and weak fairness tells a lock that is held from a free one.
	if (m.Unreduced || m.Observed) && guards {
		m.yieldBefore(p)
		return true
	}
	if guards {
		m.guard(m.current, p)
		m.releasing = p
	}
	return false
}

// Release orders all that the running goroutine has done before what follows an Acquire of p. If it replaces, earlier
// releases no longer count.
func (m *Machine) Release(p Ptr, replaces bool) {
	if m.inAtom {
		return
	}
	if m.IsShared(p) {
		m.forget(m.current)
	}
	if m.clocks != nil {
		m.clocks.release(m.current, p, replaces)
		m.act()
	}
}

func Release(m *Machine, p Ptr) { m.Release(p, false) }

func Acquire(m *Machine, p Ptr) {
	m.note(p, Ordering, p.Offset(), p.Offset()+1, Reads)
	m.acquire(m.current, p)
}

func (m *Machine) acquire(g *Goroutine, p Ptr) {
	if m.inAtom {
		return
	}
	if len(m.recent) > 0 {
		m.unguard(p)
	}
	if m.clocks != nil {
		m.clocks.acquire(g, p)
	}
}
