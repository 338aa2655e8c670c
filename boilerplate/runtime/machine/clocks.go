package machine

import "slices"

// clocks finds the races of one run by Go's memory model. It makes the first runs of a search find most races, and
// confirms every race that is reported.
type clocks struct {
	m *Machine
	// journal, if there is one, takes the events in place of the vectors.
	journal *Journal
	// of has each goroutine's vector clock, by id.
	of      []vector
	shadows []*shadow
	serials int
}

type vector []uint32

func (v vector) joined(other vector) vector {
	for len(v) < len(other) {
		v = append(v, 0)
	}
	for i, time := range other {
		v[i] = max(v[i], time)
	}
	return v
}

// shadow is what is known of one object.
type shadow struct {
	serial int
	// words has the accesses to each word that no later one has made redundant.
	words    [][]past
	released map[uint32]vector
	// sent has a clock for each queued value, and freed one for each place in the buffer that a receiver has left.
	sent, freed []vector
	sends       int
}

type past struct {
	Access
	time  uint32
	bytes uint8
	how   mode
}

// Access is one side of a race.
type Access struct {
	Goroutine int32
	Site      SiteID
	// UserSite is the user's call if Site is in a library.
	UserSite SiteID
	Write    bool
	// Position is the observer's at the access.
	Position int32
}

// WatchRaces turns the clocks on. The machine must be in its initial state.
func (m *Machine) WatchRaces() {
	m.clocks = &clocks{m: m}
	for _, g := range m.goroutines {
		m.clocks.fork(nil, g)
	}
}

func (c *clocks) shadow(p Ptr) *shadow {
	for len(c.shadows) <= int(p.Object()) {
		c.shadows = append(c.shadows, nil)
	}
	if c.shadows[p.Object()] == nil {
		c.serials++
		c.shadows[p.Object()] = &shadow{serial: c.serials}
	}
	return c.shadows[p.Object()]
}

func (c *clocks) renumber(base int, found []uint32) {
	old := c.shadows
	c.shadows = make([]*shadow, base+len(found))
	copy(c.shadows[:base], old)
	for i, id := range found {
		if int(id) < len(old) {
			c.shadows[base+i] = old[id]
		}
	}
}

// snapshot returns a goroutine's clock for others to join, and moves it on.
func (c *clocks) snapshot(g *Goroutine) vector {
	v := slices.Clone(c.of[g.id])
	c.of[g.id][g.id]++
	return v
}

func (c *clocks) join(g *Goroutine, v vector) { c.of[g.id] = c.of[g.id].joined(v) }

func (c *clocks) fork(parent, child *Goroutine) {
	if c.journal != nil {
		c.journal.pair(Forked, parent, child)
		return
	}
	for len(c.of) <= int(child.id) {
		c.of = append(c.of, nil)
	}
	c.of[child.id] = make(vector, child.id+1)
	c.of[child.id][child.id] = 1
	if parent != nil {
		c.join(child, c.snapshot(parent))
	}
}

func (c *clocks) release(g *Goroutine, p Ptr, replaces bool) {
	if c.journal != nil {
		c.journal.release(g, p, replaces)
		return
	}
	s := c.shadow(p)
	if s.released == nil {
		s.released = map[uint32]vector{}
	}
	v := s.released[p.Offset()]
	if replaces {
		v = v[:0]
	}
	s.released[p.Offset()] = v.joined(c.of[g.id])
	c.of[g.id][g.id]++
}

func (c *clocks) acquire(g *Goroutine, p Ptr) {
	if c.journal != nil {
		c.journal.order(Acquired, g, p)
		return
	}
	c.join(g, c.shadow(p).released[p.Offset()])
}

func (c *clocks) meet(a, b *Goroutine) {
	if c.journal != nil {
		c.journal.pair(Met, a, b)
		return
	}
	first, second := c.snapshot(a), c.snapshot(b)
	c.join(a, second)
	c.join(b, first)
}

// The k-th receive is ordered before the completion of the send that takes its place in the buffer.
func (c *clocks) send(g *Goroutine, ch Ptr, capacity int) {
	if c.journal != nil {
		c.journal.order(Sent, g, ch+Ptr(c.m.channel(ch).length-1))
		return
	}
	s := c.channel(ch, 1)
	s.sent = append(s.sent, c.snapshot(g))
	if s.sends++; s.sends > capacity && len(s.freed) > 0 {
		c.join(g, s.freed[0])
		s.freed = s.freed[1:]
	}
}

func (c *clocks) receive(g *Goroutine, ch Ptr, fromClock bool) {
	if fromClock {
		c.acquire(g, ch)
		return
	}
	if queue := c.m.channel(ch); c.journal != nil {
		c.journal.order(Received, g, ch+Ptr(uint32(queue.capacity)-queue.length-1))
		return
	}
	s := c.channel(ch, -1)
	c.join(g, s.sent[0])
	s.sent, s.freed = s.sent[1:], append(s.freed, c.snapshot(g))
}

// channel accounts for the values that were queued before the clocks were turned on.
func (c *clocks) channel(ch Ptr, change int) *shadow {
	s := c.shadow(ch)
	for len(s.sent) < int(c.m.channel(ch).length)-change {
		s.sent, s.sends = append(s.sent, nil), s.sends+1
	}
	return s
}

func (c *clocks) access(g *Goroutine, p Ptr, size uint64, how mode, site SiteID) {
	if c.journal != nil {
		c.journal.watched(g, p, size, how)
		return
	}
	s, now := c.shadow(p), c.of[g.id]
	from, to := uint64(p.Offset()), uint64(p.Offset())+size
	for uint64(len(s.words)) <= (to-1)/8 {
		s.words = append(s.words, nil)
	}
	mine := past{Access{g.id, site, site, how&writing != 0, c.m.position()}, now[g.id], 0, how}
	if !c.m.Sites[site].Own {
		if mine.UserSite = c.m.UserSiteOf(g); g == c.m.current {
			mine.UserSite = c.m.UserSite()
		}
	}
	for word := from / 8; word*8 < to; word++ {
		mine.bytes = uint8((1<<min(to-word*8, 8) - 1) &^ (1<<(max(from, word*8)-word*8) - 1))
		kept := s.words[word][:0]
		for _, old := range s.words[word] {
			ordered := int(old.Goroutine) < len(now) && old.time <= now[old.Goroutine]
			if !ordered && old.bytes&mine.bytes != 0 && how.conflicts(old.how) {
				c.m.noteRace(p, size, &[2]Access{old.Access, mine.Access})
			}
			// Whatever would race with the old access would race with this one.
			if !ordered || old.bytes&^mine.bytes != 0 || how != writing && how != old.how {
				kept = append(kept, old)
			}
		}
		s.words[word] = append(kept, mine)
	}
}
