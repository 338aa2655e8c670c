package machine

import (
	"slices"

	"go2pins/heap"
)

// Knowledge says, for each class, how shared objects have been seen to be used. It decides which accesses are logged
// and which are scheduling points. A search is valid only if it learned nothing that matters, so an engine repeats
// it until then.
type Knowledge []Use

// Use has a bit for each sixty-fourth of an element.
type Use struct {
	Plain, Atomic, Written uint64
	// Racy parts have been part of a race; Observed parts have been read by an atom.
	Racy, Observed uint64
	// Owned parts are used both with and without a lock; see settle.
	Owned uint64
	// Contested has the sides of a channel that more than one goroutine uses, or that one can poll. It is also
	// set for a word that has had a race with a waiter.
	Contested side
	// Polled says that a goroutine has seen how full a channel is; see also CountGoroutines.
	Polled bool
	// Unguarded says that a sync.Cond has been used without its lock; see conds.go.
	Unguarded bool
	Time      timeUse
}

// contended are the parts on which a race is possible at all.
func (u *Use) contended() uint64 { return u.Written | u.Plain&u.Atomic }

func (k Knowledge) Clone() Knowledge { return slices.Clone(k) }

// Merge adds what another has learned, and reports whether that changes how a model runs.
func (k Knowledge) Merge(other Knowledge) (matters bool) {
	for i, o := range other {
		old := k[i]
		k[i] = Use{old.Plain | o.Plain, old.Atomic | o.Atomic, old.Written | o.Written, old.Racy | o.Racy, old.Observed | o.Observed, old.Owned | o.Owned, old.Contested | o.Contested, old.Polled || o.Polled, old.Unguarded || o.Unguarded, old.Time | o.Time}
		u := &k[i]
		matters = matters || u.contended() != old.contended() || u.Plain&u.Atomic != old.Plain&old.Atomic ||
			u.Racy != old.Racy || u.Observed != old.Observed || u.Owned != old.Owned || u.Contested != old.Contested ||
			u.Polled != old.Polled || u.Unguarded != old.Unguarded || u.Time != old.Time
	}
	return matters
}

type mode uint8

const (
	reading    mode = 0
	writing    mode = 1
	atomically mode = 2
)

func (a mode) conflicts(b mode) bool { return (a|b)&writing != 0 && a&b&atomically == 0 }

// watch sees a plain access to shared memory, and reports whether the goroutine must yield before it.
func (m *Machine) watch(p Ptr, o *heap.Header, size uint64, how mode, site SiteID) bool {
	resumed := m.Resumed()
	if !m.spawned && !m.Observed {
		return false
	}
	if m.inAtom {
		m.observe(p, o, size, how, site)
		return false
	}
	parts := m.Classes[o.Class()].Mask(p.Offset(), size)
	known := &m.Knowledge[o.Class()]
	if !resumed && m.isVisible(known, parts, how) && m.Sites[site].Resumes {
		m.approach(site, how)
		m.yieldBefore(p)
		return true
	}
	if !resumed && m.spillsForObserver(site) {
		return true
	}
	if m.sawShared = true; how == writing && parts&known.Observed != 0 {
		m.assignment.isSeen = true
	}
	if m.observer != nil {
		m.observer.Accessed(m.current, Touch{p, site, how == writing, parts&known.Racy != 0, parts&known.Observed != 0})
	}
	if !m.spawned {
		return false
	}
	learned := &m.Learned[o.Class()]
	if learned.Plain |= parts; how == writing {
		learned.Written |= parts
	}
	m.checkAccess(m.current, p, size, how, site, parts&known.contended()&^known.Racy != 0)
	return false
}

// isVisible reports whether an access must be a step of its own. Any other commutes with all steps of other
// goroutines, or is part of a race, which is then found.
func (m *Machine) isVisible(known *Use, parts uint64, how mode) bool {
	return how == writing && parts&known.Observed != 0 && !m.assignment.continues || parts&known.Racy != 0 && !m.isAlone()
}

// yieldsBeforeWrite is the scheduling point for an operation that first reads, and then writes to p.
func (m *Machine) yieldsBeforeWrite(p Ptr, size uint64, from Ptr, site SiteID) bool {
	if m.Resumed() || !m.Sites[site].Resumes || m.inAtom {
		return false
	}
	visible := func(p Ptr, how mode) bool {
		o := m.HeaderOf(p)
		return o.IsShared() && m.isVisible(&m.Knowledge[o.Class()], m.Classes[o.Class()].Mask(p.Offset(), size), how)
	}
	if size > 0 && (visible(p, writing) || visible(from, reading)) {
		m.approach(site, writing)
		m.yieldBefore(p)
		return true
	}
	return p != 0 && m.spillsForObserver(site)
}

// ReadNow and WriteNow are Read and Write without a scheduling point.
func (m *Machine) ReadNow(p Ptr, size uint64, site SiteID) []byte {
	if size == 0 {
		return nil
	}
	m.resumed = true
	defer m.Resumed()
	return Bytes(m.Read(p, size, site), size)
}

func (m *Machine) WriteNow(p Ptr, size uint64, site SiteID) []byte {
	if m.Exposed = false; size == 0 {
		return nil
	}
	m.resumed = true
	defer m.Resumed()
	return Bytes(m.Write(p, size, site), size)
}

func (m *Machine) checkAccess(g *Goroutine, p Ptr, size uint64, how mode, site SiteID, contended bool) {
	if m.clocks != nil {
		m.clocks.access(g, p, size, how, site)
	}
	if m.Conflicts && contended {
		m.logAccess(g, p, uint32(size), how)
	}
}

// watchChannel follows Go's race detector, which takes a send for a read of the channel and a close for a write. If
// the two are not ordered, the close can come first; so only a close is logged, and only on the kind of channel that is
// also sent on.
func (m *Machine) watchChannel(g *Goroutine, ch Ptr, how mode, site SiteID) (logs bool) {
	o := m.HeaderOf(ch)
	if !o.IsShared() || !m.spawned {
		return false
	}
	if m.clocks != nil {
		m.clocks.access(g, ch, 1, how, site)
	}
	if learned := &m.Learned[o.Class()]; how == reading {
		learned.Plain = 1
	} else {
		learned.Atomic = 1
	}
	known := &m.Knowledge[o.Class()]
	return m.Conflicts && known.contended()&^known.Racy != 0 && !m.isExclusive(ch, sending)
}

// watchOffers reads the channels of the sends that a select has tried and not made. Elsewhere than here, a close that is
// not ordered after the select could come before it, and the race shows in the send that then panics.
func (m *Machine) watchOffers(g *Goroutine, taken int) {
	if taken >= 0 && g.rank == 0 && g.bubble == outside {
		return
	}
	for i, c := range m.Sites[g.b].Cases {
		if ch := m.channelOf(g, i); c.Send && i != taken && ch != 0 && !m.channel(ch).closed {
			if m.watchChannel(g, ch, reading, SiteID(g.b)) && g.bubble != outside {
				m.logAccess(g, ch, 1, reading)
			}
		}
	}
}

// noteRace makes the memory of a race a scheduling point in the searches to come.
func (m *Machine) noteRace(p Ptr, size uint64, sides *[2]Access) {
	class := m.ClassOf(p)
	m.Learned[class].Racy |= m.Classes[class].Mask(p.Offset(), size)
	race := Finding{Race: sides, Memory: m.Classes[class].Mask(p.Offset(), size)*31 + uint64(class)}
	isSame := func(f Finding) bool {
		return f.Race != nil && f.Memory == race.Memory && f.Race[0].UserSite == sides[0].UserSite && f.Race[1].UserSite == sides[1].UserSite
	}
	if len(m.Findings) < 64 && !slices.ContainsFunc(m.Findings, isSame) {
		m.Findings = append(m.Findings, race)
	}
}

// Atomic is the synchronisation of an atomic operation, which the caller carries out.
func Atomic(m *Machine, p Ptr, size uintptr, loads, stores bool) {
	m.Read(p, uint64(size), 0)
	if m.inAtom {
		if stores && m.IsShared(p) {
			m.Unsupported("an atom that changes a variable", 0)
		}
		return
	}
	g, how := m.current, atomically
	if stores {
		how |= writing
	}
	if loads {
		Acquire(m, p)
	}
	contended := m.checkAtomic(p, uint64(size), how)
	if stores {
		m.Release(p, !loads)
		if contended {
			m.logAccess(g, p, uint32(size), how)
			m.guard(g, p)
		}
	}
	m.Note(Atomically, p)
}

// checkAtomic reports whether the access is one to be logged, which it leaves to the caller for a store.
func (m *Machine) checkAtomic(p Ptr, size uint64, how mode) (contended bool) {
	if o := m.HeaderOf(p); o.IsShared() && m.spawned && !m.inAtom {
		parts := m.Classes[o.Class()].Mask(p.Offset(), size)
		known := &m.Knowledge[o.Class()]
		m.Learned[o.Class()].Atomic |= parts
		contended = m.Conflicts && parts&known.Plain&known.Atomic&^known.Racy != 0
		if contended || m.clocks != nil {
			m.checkAccess(m.current, p, size, how, m.UserSite(), contended && how&writing == 0)
		}
	}
	return contended
}

// UseLock is the read of a lock that races with overwriting it.
func UseLock(m *Machine, word Ptr) { m.checkAtomic(word, 4, atomically) }

func ChangeLock(m *Machine, word Ptr) {
	if m.checkAtomic(word, 4, atomically|writing) {
		m.logAccess(m.current, word, 4, atomically|writing)
	}
}

// QueueForLock is ChangeLock if the lock is held, as Go counts its waiters there. A journal takes it to be, which
// spares it a look at the lock.
func QueueForLock(m *Machine, word Ptr, held uint32) {
	if m.journal != nil && word.Object() != 0 || *(*uint32)(m.Read(word, 4, 0))&held != 0 {
		ChangeLock(m, word)
	}
}

// RaceWithWaiter reports a race between the running goroutine and one that awaits a word.
func RaceWithWaiter(m *Machine, word Ptr) {
	for _, g := range m.everyone() {
		if g.op == opAwait && g.a == word {
			m.Learned[m.ClassOf(word)].Contested = bothSides
			theirs, mine, step := m.UserSiteOf(g), m.UserSite(), m.position()
			m.Findings = append(m.Findings, Finding{Race: &[2]Access{{g.id, theirs, theirs, true, step}, {m.current.id, mine, mine, false, step}}})
			if m.follower != nil {
				m.follower.Overtook(m.current, g)
			}
			return
		}
	}
}

// HasRacedWithWaiter reports whether the search has seen that race on any word like this one.
func HasRacedWithWaiter(m *Machine, word Ptr) bool {
	return m.Knowledge[m.ClassOf(word)].Contested != 0
}
