package machine

// The bubbles of testing/synctest. Each goroutine, channel and timer belongs to one or to none, and each bubble has a
// clock that moves only when all its goroutines are durably blocked. boilerplate/models/sched documents the functions.

import (
	"go2pins/program"
	"slices"
)

type bubbleID uint8

const (
	outside bubbleID = 0
	// unclaimed marks a channel that Go would not have made yet.
	unclaimed bubbleID = 255
)

type bubble struct {
	id  bubbleID
	now int64
}

const bubbleWords = 2

func (m *Machine) encodeBubbles(out []uint64) []uint64 {
	for _, b := range m.bubbles {
		out = append(out, uint64(b.id), uint64(b.now))
	}
	return out
}

func (m *Machine) loadBubbles(in []uint64) {
	for m.bubbles = m.bubbles[:0]; len(in) > 0; in = in[bubbleWords:] {
		m.bubbles = append(m.bubbles, bubble{bubbleID(in[0]), int64(in[1])})
	}
}

func (m *Machine) nowOf(clock bubbleID) *int64 {
	for i := range m.bubbles {
		if m.bubbles[i].id == clock {
			return &m.bubbles[i].now
		}
	}
	return &m.now
}

// IsInBubble is also true of Running while the clock of a bubble moves.
func (g *Goroutine) IsInBubble() bool { return g.bubble != outside }

func Bubble(m *Machine) uint8 { return uint8(m.current.bubble) }

func EnterBubble(m *Machine) {
	m.noteEverything()
	for range unclaimed {
		if m.lastBubble = m.lastBubble%(unclaimed-1) + 1; m.nowOf(m.lastBubble) == &m.now {
			m.bubbles, m.current.bubble = append(m.bubbles, bubble{id: m.lastBubble}), m.lastBubble
			return
		}
	}
	m.End(Budget, "more than 254 synctest bubbles at once")
}

func LeaveBubble(m *Machine) (othersRemain bool) {
	id := m.current.bubble
	m.current.bubble = outside
	m.timers = slices.DeleteFunc(m.timers, func(t timer) bool { return t.bubble == id })
	m.bubbles = slices.DeleteFunc(m.bubbles, func(b bubble) bool { return b.id == id })
	return slices.ContainsFunc(m.everyone(), func(g *Goroutine) bool { return g.bubble == id })
}

// lastly marks the opQuiet of a bubble's root, which goes after that of synctest.Wait.
const lastly = 1

func AwaitBubble(m *Machine, isRoot bool) {
	g := m.current
	if m.Resumed() {
		m.joinBubble(g)
		return
	}
	if !isRoot && slices.ContainsFunc(m.everyone(), func(other *Goroutine) bool {
		return other.bubble == g.bubble && other.op == opQuiet && other.b != lastly
	}) {
		m.Throw("wait already in progress")
	}
	m.yield(opQuiet, 0, bit(isRoot, 0))
}

// joinBubble orders all that has happened in g's bubble before what g does next. The number of a bubble serves as the
// address that its goroutines release when they end.
func (m *Machine) joinBubble(g *Goroutine) {
	m.everyone()
	m.dropRecent(func(a *access) bool { return a.owner == nil || a.owner.bubble == g.bubble })
	if m.clocks != nil {
		for _, other := range m.goroutines {
			if other.bubble == g.bubble {
				m.clocks.release(other, Ptr(g.bubble), false)
			}
		}
		m.clocks.acquire(g, Ptr(g.bubble))
	}
}

// appendBubbleMoves adds, for each bubble that is idle, the return of a wait for that, or else a move of its clock.
func (m *Machine) appendBubbleMoves(moves []Move) []Move {
	for _, b := range m.bubbles {
		var waiter *Goroutine
		idle := true
		for _, g := range m.goroutines {
			if g.bubble != b.id {
				continue
			} else if g.op != opQuiet {
				idle = idle && m.isDurablyBlocked(g)
			} else if waiter == nil || waiter.b == lastly {
				waiter = g
			}
		}
		if idle && waiter != nil {
			moves = append(moves, Move{Slot: int32(waiter.slot), Partner: -1})
		} else if idle && len(m.deadlines(b.id)) > 0 {
			moves = append(moves, Move{Slot: Tick, Choice: int32(b.id), Partner: -1})
		}
	}
	return moves
}

// isDurablyBlocked reports that nothing outside g's bubble can wake it.
func (m *Machine) isDurablyBlocked(g *Goroutine) bool {
	if g.op == opSelect {
		for i := range m.Sites[g.b].Cases {
			if ch := m.channelOf(g, i); ch != 0 && m.channel(ch).bubble != g.bubble {
				return false
			}
		}
	}
	return g.op == opSleep || m.IsBlocked(g) && !g.waitsForLock()
}

// checkBorder ends the program if the running goroutine uses a channel of another bubble.
func (m *Machine) checkBorder(ch Ptr, operation string) {
	if ch == 0 || m.inAtom {
		return
	}
	if b := m.channel(ch).bubble; b != outside && b != unclaimed && b != m.current.bubble {
		m.End(Panic, "fatal error: "+operation+" synctest channel from outside bubble")
	}
}

func (m *Machine) checkBorders(g *Goroutine) {
	cases := m.Sites[g.b].Cases
	for i, c := range cases {
		operation := "receive on"
		if len(cases) > 1 {
			operation = "select on"
		} else if c.Send {
			operation = "send on"
		}
		m.checkBorder(m.channelOf(g, i), operation)
	}
}

func Disclaim(m *Machine, ch Ptr) { (*channel)(m.Writable(ch).Data()).bubble = unclaimed }

func Claim(m *Machine, ch Ptr) {
	m.note(ch, channelParts, closedness, closedness+1, Reads)
	if c := m.channel(ch); c.bubble == unclaimed && !c.closed {
		m.note(ch, channelParts, closedness, closedness+1, Writes)
		(*channel)(m.Writable(ch).Data()).bubble = m.current.bubble
	}
}

func IsPackageVariable(m *Machine, p Ptr) bool {
	return program.Global(0) <= p && p < program.Global(len(m.Globals))
}
