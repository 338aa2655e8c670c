package machine

import (
	"go2pins/program"
	"unsafe"
)

// channel is the start of a channel's object. The queued values follow, oldest first, and the object is no larger.
type channel struct {
	capacity int
	length   uint32
	closed   bool
	// timer marks a channel that the clock sends on; hidden, one whose buffer the program cannot see, as from Go 1.23.
	timer, hidden bool
	bubble        bubbleID
}

var _ [program.ChannelHeaderSize]byte = [unsafe.Sizeof(channel{})]byte{}

// outcome is the start of a select's operands.
type outcome struct {
	Index int32
	OK    bool
	// Closed says that the case was a send on a closed channel.
	Closed bool
	// IsBlank says that the value is from a timer, and lacks its time.
	IsBlank bool
}

func (m *Machine) channel(ch Ptr) *channel { return (*channel)(m.Object(ch).Data()) }

func (m *Machine) MakeChan(class ClassID, capacity int, site SiteID) Ptr {
	if capacity < 0 || uint64(capacity) > largestAllocation/max(m.Types[m.Types[m.Classes[class].Types[0]].Elem].Size, 1) {
		m.fault(site, faultPlain, "makechan: size out of range")
	}
	ch := m.New(class, uint64(program.ChannelHeaderSize))
	m.channel(ch).capacity, m.channel(ch).bubble = capacity, m.current.bubble
	return ch
}

func (m *Machine) ChanCap(ch Ptr) int {
	if ch == 0 || m.channel(ch).hidden {
		return 0
	}
	return m.channel(ch).capacity
}

// ChanLen is repeated after it yields.
func (m *Machine) ChanLen(ch Ptr) int {
	if m.IsShared(ch) {
		m.contest(ch, bothSides)
	}
	if ch == 0 || m.channel(ch).hidden || m.YieldsAt(ch) {
		return 0
	}
	m.poll(ch)
	m.note(ch, channelParts, head, tail+1, Reads)
	return int(m.channel(ch).length)
}

// YieldsAt makes a scheduling point before an operation on p, and reports whether the operation must wait for it.
func (m *Machine) YieldsAt(p Ptr) bool {
	if m.Resumed() || m.isPrivate(p) {
		return false
	}
	m.yieldBefore(p)
	return true
}

// Close is repeated after it yields.
func (m *Machine) Close(ch Ptr, site SiteID) {
	resumed := m.resumed
	if !resumed {
		m.Reach(site)
	}
	if ch == 0 {
		m.fault(site, faultPlain, "close of nil channel")
	}
	if m.useEnd(ch, sending); (m.resumed || !m.mayMerge(m.current, ch, sending, true)) && m.YieldsAt(ch) {
		return
	}
	if !resumed && m.spillsForObserver(site) {
		return
	}
	m.note(ch, channelParts, closedness, closedness+1, Writes)
	m.here(site)
	if m.checkBorder(ch, "close of"); m.channel(ch).closed {
		m.fault(site, faultPlain, "close of closed channel")
	}
	logs := m.watchChannel(m.current, ch, writing, site)
	(*channel)(m.Writable(ch).Data()).closed = true
	if m.Release(ch, false); logs {
		m.logAccess(m.current, ch, 1, writing)
		m.guard(m.current, ch)
	}
	if m.observer != nil {
		m.observer.Closed(m.current, ch, site)
	}
	m.stir(ch)
	m.serveParked()
}

// Operands returns the place for the channels and values of a select.
func (m *Machine) Operands(site SiteID) unsafe.Pointer {
	class := m.Sites[site].Class
	m.current.a = m.New(class, uint64(m.Classes[class].Stride))
	return m.At(m.current.a)
}

// Select starts the channel operations whose operands are in place. Selected follows, at once or after a yield.
func (m *Machine) Select(site SiteID) {
	g := m.current
	g.op, g.b = opSelect, uint64(site)
	m.here(site)
	m.Reach(site)
	if m.lastBubble != outside {
		m.checkBorders(g)
	}
	m.useEnds(g)
	if m.isSettled(g) {
		var space [4]Move
		if moves := m.appendSelectMoves(space[:0], g, true); len(moves) == 1 {
			m.complete(g, int(moves[0].Choice))
			g.op, g.b = opReady, 0
			return
		}
	}
	if ch, send := m.single(g); m.isReady(ch, send) && m.mayMerge(g, ch, sideOf(send), true) {
		m.complete(g, 0)
		g.op, g.b = opReady, 0
		m.serveParked()
		return
	}
	m.Unwinding = true
}

// isSettled reports that no other goroutine can affect the outcome of g's select, or be affected by it.
func (m *Machine) isSettled(g *Goroutine) bool {
	for i, c := range m.Sites[g.b].Cases {
		ch := m.channelOf(g, i)
		drained := ch != 0 && !c.Send && m.channel(ch).closed && m.channel(ch).length == 0 && !m.Unreduced && !m.isGuard(ch)
		if !drained && !m.isPrivate(ch) {
			return false
		}
	}
	return true
}

// Selected returns the operands, with the outcome and any received value.
func (m *Machine) Selected(site SiteID) unsafe.Pointer {
	operands := m.At(m.current.a)
	m.current.a = 0
	if (*outcome)(operands).Closed {
		m.fault(site, faultPlain, "send on closed channel")
	} else if (*outcome)(operands).IsBlank {
		m.End(Void, "")
	}
	return operands
}

func (m *Machine) channelOf(g *Goroutine, index int) Ptr {
	return *(*Ptr)(m.At(g.a + Ptr(m.Sites[g.b].Cases[index].Offset)))
}

// isReady reports whether an operation can go ahead without a partner.
func (m *Machine) isReady(ch Ptr, send bool) bool {
	if ch == 0 {
		return false
	}
	c := m.channel(ch)
	return c.closed || send && int(c.length) < c.capacity || !send && c.length > 0
}

// canPark reports whether g would be found waiting by a partner that came later.
func (m *Machine) canPark(g *Goroutine) bool {
	site := &m.Sites[g.b]
	for i := range site.Cases {
		if m.isReady(m.channelOf(g, i), site.Cases[i].Send) {
			return false
		}
	}
	return !site.Default
}

// A rendezvous needs one side that can park. It is listed once, for the sender, unless eitherSide is set.
func (m *Machine) appendSelectMoves(moves []Move, g *Goroutine, eitherSide bool) []Move {
	site := &m.Sites[g.b]
	certain := false
	for i := range site.Cases {
		send, ch := site.Cases[i].Send, m.channelOf(g, i)
		if m.isReady(ch, send) {
			moves, certain = append(moves, Move{int32(g.slot), int32(i), -1, 0}), true
			continue
		}
		if ch == 0 || m.channel(ch).capacity > 0 || !send && !eitherSide && !site.Default {
			continue
		}
		first := m.firstParked(ch, !send)
		certain = certain || first != 0
		if own := m.firstParked(ch, send); own != 0 && g.rank != own {
			continue
		}
		for _, other := range m.those(Selecting) {
			if other.op != opSelect || other == g || other.rank != first || !send && !eitherSide {
				continue
			}
			for j, c := range m.Sites[other.b].Cases {
				if c.Send != send && m.channelOf(other, j) == ch && (m.canPark(other) || m.canPark(g)) {
					moves = append(moves, Move{int32(g.slot), int32(i), int32(other.slot), int32(j)})
				}
			}
		}
	}
	if site.Default && !certain {
		moves = append(moves, Move{int32(g.slot), -1, -1, 0})
	}
	return moves
}

// firstParked is the lowest rank among the goroutines that are parked on one side of a channel, or 0.
func (m *Machine) firstParked(ch Ptr, send bool) (rank uint16) {
	for _, g := range m.those(Parked) {
		if g.rank != 0 && g.op == opSelect && (rank == 0 || g.rank < rank) && m.waitsOn(g, ch, send) {
			rank = g.rank
		}
	}
	return rank
}

func (m *Machine) waitsOn(g *Goroutine, ch Ptr, send bool) bool {
	for i, c := range m.Sites[g.b].Cases {
		if c.Send == send && m.channelOf(g, i) == ch {
			return true
		}
	}
	return false
}

func (m *Machine) communicate(g *Goroutine, move Move) {
	if move.Partner < 0 {
		m.complete(g, int(move.Choice))
		m.wake(g)
		m.serveParked()
		return
	}
	sender, sent, receiver, received := g, int(move.Choice), m.visit(m.goroutines[move.Partner]), int(move.PartnerCase)
	if !m.Sites[g.b].Cases[sent].Send {
		sender, sent, receiver, received = receiver, received, sender, sent
	}
	if m.journal != nil {
		m.journal.noteCase(sender, sent)
		m.journal.noteCase(receiver, received)
	}
	m.watchOffers(sender, sent)
	m.watchOffers(receiver, received)
	ch := m.channelOf(sender, sent)
	from, size := m.valueOf(sender, sent)
	m.Publish(from, size)
	m.setOutcome(sender, outcome{Index: int32(sent)})
	m.setOutcome(receiver, outcome{Index: int32(received), OK: true})
	to, _ := m.valueOf(receiver, received)
	copy(Bytes(m.At(to), size), Bytes(m.At(from), size))
	m.watchChannel(sender, ch, reading, SiteID(sender.b))
	m.forget(sender)
	m.forget(receiver)
	if m.clocks != nil {
		m.clocks.meet(sender, receiver)
	}
	if m.observer != nil {
		m.observer.Communicated(sender, sent, receiver)
	}
	if m.observer != nil {
		m.observer.Communicated(receiver, received, sender)
	}
	m.wake(sender)
	m.wake(receiver)
}

func (m *Machine) valueOf(g *Goroutine, index int) (Ptr, uint64) {
	c := &m.Sites[g.b].Cases[index]
	if c.Elem == m.Cell {
		return m.cellOf(g, index)
	}
	return g.a + Ptr(c.Offset+8), m.Types[c.Elem].Size
}

func (m *Machine) setOutcome(g *Goroutine, result outcome) {
	*(*outcome)(m.Writable(g.a).Data()) = result
}

// complete carries out a case that needs no partner, or the default.
func (m *Machine) complete(g *Goroutine, index int) {
	if m.journal != nil {
		m.journal.noteCase(g, index)
	}
	if m.watchOffers(g, index); index < 0 {
		m.setOutcome(g, outcome{Index: -1})
		for i := range m.Sites[g.b].Cases {
			m.poll(m.channelOf(g, i))
		}
		if m.observer != nil {
			m.observer.Communicated(g, index, nil)
		}
		return
	}
	ch, send := m.channelOf(g, index), m.Sites[g.b].Cases[index].Send
	value, size := m.valueOf(g, index)
	c := m.channel(ch)
	m.setOutcome(g, outcome{int32(index), !send && c.length > 0, send && c.closed, false})
	switch {
	case send && c.closed:
		if m.watchChannel(g, ch, reading, SiteID(g.b)) {
			m.logAccess(g, ch, 1, reading)
		}
	case send:
		m.watchChannel(g, ch, reading, SiteID(g.b))
		m.enqueue(ch, m.At(value), size)
		if m.clocks != nil {
			m.clocks.send(g, ch, c.capacity)
		}
	case c.length > 0:
		m.dequeue(ch, m.At(value), size)
		if c.timer && m.Sites[g.b].Cases[index].Used && m.isBlank(ch, value) {
			m.setOutcome(g, outcome{Index: int32(index), OK: true, IsBlank: true})
		}
		if m.clocks != nil {
			m.clocks.receive(g, ch, c.timer)
		}
	default:
		m.acquire(g, ch)
		if m.observer != nil {
			m.observer.Communicated(g, index, nil)
		}
		return
	}
	if m.IsShared(ch) {
		m.releaseTo(g, ch, send)
		m.stir(ch)
	}
	if m.observer != nil {
		m.observer.Communicated(g, index, nil)
	}
}

func (m *Machine) enqueue(ch Ptr, value unsafe.Pointer, size uint64) {
	m.note(ch, channelParts, tail, tail+1, Writes)
	end := m.Object(ch).Size()
	m.Resize(ch, uint64(end+8*program.Words(size)))
	m.channel(ch).length++
	m.Store(ch+Ptr(end), value, size, 0)
}

func (m *Machine) dequeue(ch Ptr, value unsafe.Pointer, size uint64) {
	if m.note(ch, channelParts, head, head+1, Writes); m.journal != nil && m.channel(ch).timer {
		m.useTimer(ch) // a ticker is mute while its channel is full
	}
	o := m.Writable(ch)
	queue := Bytes(o.Data(), uint64(o.Size()))[program.ChannelHeaderSize:]
	copy(Bytes(value, size), queue)
	copy(queue, queue[8*program.Words(size):])
	m.Resize(ch, uint64(o.Size()-8*program.Words(size)))
	m.channel(ch).length--
}

// serveParked does what Go does for goroutines that are parked on a channel that has just changed: it completes their
// operations at once, in order. Where the order or the case is open, they are left to later steps.
func (m *Machine) serveParked() {
	for {
		var first *Goroutine
		tied := false
		for _, g := range m.those(Parked) {
			if g.rank == 0 || g.op != opSelect || m.canPark(g) {
				continue
			}
			if first == nil || g.rank < first.rank {
				first, tied = g, false
			} else if g.rank == first.rank {
				tied = true
			}
		}
		if first == nil {
			return
		}
		var space [4]Move
		moves := m.appendSelectMoves(space[:0], first, true)
		ready := moves[:0]
		for _, move := range moves {
			if move.Partner < 0 {
				ready = append(ready, move)
			}
		}
		if len(ready) == 1 && (!tied || m.channel(m.channelOf(first, int(ready[0].Choice))).closed) {
			m.complete(first, int(ready[0].Choice))
			m.wake(first)
			continue
		}
		for _, g := range m.those(Parked) {
			if g.rank != 0 && g.op == opSelect && !m.canPark(g) {
				g.rank = 0
			}
		}
	}
}
