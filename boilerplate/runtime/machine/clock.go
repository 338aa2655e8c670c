package machine

// When time passes: because nothing else can happen, or in a stall.

import (
	"math"
	"slices"
)

// clockFacts are the part of a state that is about time.
type clockFacts struct {
	stalls uint8
	// delay is the length of the stalls so far, and stalled says that it is beyond the jitter.
	delay   int64
	stalled bool
	// now stays 0 until the program has read the clock, so that a ticker's loop closes.
	clockRead bool
	now       int64
	// reads counts the readings since the clock last moved. lag is the time that they have taken, which the deadlines
	// do not reflect yet.
	reads uint32
	lag   int64
	// work is the number of digits in the nanoseconds of computation that no reading has shown yet; see work.go.
	work uint8
	// hurried says that the clock has run faster than a real one, for a loop of very many readings.
	hurried bool
	spin    spinWatch
	// local is time.Local.
	local Ptr
	// lastBubble is the latest to have been entered.
	lastBubble bubbleID
	afterlife
}

// timeUse is what runs have shown of a class of objects, or of the whole program. Each adds to the state something that
// most programs can do without.
type timeUse uint8

const (
	// ticksAreRead says that the program looks at what a timer's channel delivers.
	ticksAreRead timeUse = 1 << iota
	// hasWaiters says that a goroutine can be left waiting for a lock; see holders.go.
	hasWaiters
	isReadAfterTest
	// isRestless says that timers keep the program changing after the test; see afterlife.go.
	isRestless
	// watchesClock says that the program may spin on the clock; see spins.go.
	watchesClock
	// deadlinesAreRead says that it asks a context with a timeout for its deadline.
	deadlinesAreRead
	// readingsAreUsed says that it looks at the times that some lines read, or that many do; see blanks.go.
	readingsAreUsed
	allReadingsAreUsed
)

const wholeProgram ClassID = 0

func (m *Machine) knows(class ClassID, use timeUse) bool { return m.Knowledge[class].Time&use != 0 }
func (m *Machine) learn(class ClassID, use timeUse)      { m.Learned[class].Time |= use }

// A program that compares readings has deadlines of which the machine knows nothing. So there are more stalls before a
// reading, the jumps. Moves offers two, with these values of Move.Choice: one as long as the jitter, and one of 9 minutes.
// Those between stand for all shorter lengths of two digits, in order, and are possible wherever the long one is.
const (
	ShortJump = 1 << 13
	LongJump  = ShortJump + 1 + 10*90 + 44
)

func (move Move) IsJump() bool { return move.Slot == Stall && move.Choice >= ShortJump }

// JumpLength is in nanoseconds.
func (o *Options) JumpLength(choice int32) int64 {
	if choice == ShortJump {
		return o.Jitter
	}
	index := int64(choice - ShortJump - 1)
	return (10 + index%90) * int64(math.Pow10(int(index/90)))
}

// canJump allows a jump only as a run's one stall, since states do not meet again after readings that differ.
func (m *Machine) canJump() bool {
	if m.stalls > 0 || m.Stalls == 0 || m.ticks > 0 || m.booting || !m.clockRead && len(m.deadlines(outside)) == 0 {
		return false
	}
	if m.reads >= mostJumps {
		m.Assume("of many readings of the clock in a row, only the first 64 were tried after a stall")
	}
	return m.reads < mostJumps
}

const mostJumps = 64

// appendClockMoves takes all the other moves.
func (m *Machine) appendClockMoves(moves []Move) []Move {
	idle, deadlines := len(moves) == 0, len(m.deadlines(outside))
	if deadlines > 0 && m.isOver() {
		m.Assume("time ends when the test and all that it started have")
		return moves
	}
	if deadlines > 0 && idle {
		moves = append(moves, Move{Slot: Tick, Partner: -1})
	}
	if deadlines > 0 && m.CanStall() && (!idle || slices.ContainsFunc(m.goroutines, m.mayBeLate)) {
		moves = appendStalls(moves, deadlines)
	}
	if slices.ContainsFunc(m.goroutines, (*Goroutine).isAtReading) && m.canJump() {
		if m.Jitter > 0 {
			moves = append(moves, Move{Slot: Stall, Choice: ShortJump, Partner: -1})
		}
		moves = append(moves, Move{Slot: Stall, Choice: LongJump, Partner: -1})
	}
	return moves
}

func appendStalls(moves []Move, deadlines int) []Move {
	for skipped := range min(deadlines, ShortJump) {
		moves = append(moves, Move{Slot: Stall, Choice: int32(skipped), Partner: -1})
	}
	return moves
}

// mayBeLate reports a blocked goroutine that may not have arrived at its operation yet, where that can make a difference.
func (m *Machine) mayBeLate(g *Goroutine) bool {
	if g.rank != 0 || g.op != opSelect {
		return g.rank == 0 && g.op == opQueue
	}
	if cases := len(m.Sites[g.b].Cases); cases != 1 {
		return cases > 1
	}
	ch := m.channelOf(g, 0)
	return ch != 0 && !m.channel(ch).timer
}

// HasDeadline reports whether the clock outside bubbles has somewhere to go.
func (m *Machine) HasDeadline() bool { return len(m.deadlines(outside)) > 0 && !m.isOver() }

// NextDeadline is the number of nanoseconds until the first deadline, which must exist.
func (m *Machine) NextDeadline() int64 { return m.deadlines(outside)[0] }

// CannotStall reports that a stall is ruled out by the bound alone.
func (m *Machine) CannotStall() bool { return int(m.stalls) >= m.Stalls }

// CanStall reports that a stall is allowed, if there is a deadline.
func (m *Machine) CanStall() bool { return int(m.stalls) < m.Stalls && m.ticks < stallingTicks }

// advance makes a move of a clock.
func (m *Machine) advance(move Move) {
	m.current = &m.evaluator // nobody
	clock, span := outside, int64(0)
	switch {
	case move.Slot != Stall:
		clock = bubbleID(move.Choice)
		span = m.deadlines(clock)[0]
		m.park(clock)
	case move.IsJump():
		span, m.stalls = m.JumpLength(move.Choice), uint8(m.Stalls)
	default:
		span, m.stalls = m.deadlines(outside)[move.Choice], min(m.stalls+1, uint8(m.Stalls))
	}
	if move.Slot == Stall {
		m.addDelay(span)
	}
	if clock == outside {
		if m.returned && !m.Observed && !m.outlive(span, move.Slot == Stall) {
			return
		}
		if m.reads, m.lag = 0, 0; span >= m.workTime() {
			m.work = 0
		}
	}
	if m.observer != nil {
		m.evaluator.bubble = clock
		m.observer.Advanced(span, move.Slot == Stall)
		m.evaluator.bubble = outside
	}
	m.elapse(clock, span)
}

// addDelay keeps no more of the length of a stall than a failure of the test could tell of.
func (m *Machine) addDelay(span int64) {
	if !m.isTest {
		return
	}
	delay := m.delay + min(span, math.MaxInt64-m.delay)
	if m.stalled = m.stalled || delay > m.Jitter; m.stalled {
		delay -= delay % secondDigit(delay)
	}
	if !m.returned {
		m.delay, m.expired = delay, m.expired || delay >= testTimeout && m.stalled && !m.Observed
	}
}

// secondDigit is the value of a one in the place of a number's second digit.
func secondDigit(number int64) int64 {
	unit := int64(1)
	for number/unit >= 100 {
		unit *= 10
	}
	return unit
}

func Dawdle(m *Machine) { m.stalled = true }
