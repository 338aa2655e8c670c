package machine

// A loop that only watches the clock would take a billion readings for each second. Where a goroutine comes to a reading
// and nothing but the time has changed since an earlier one, it sleeps instead. The rounds that this leaves out would
// have shown other goroutines nothing new, and it wakes with every deadline of theirs.

import (
	"go2pins/fingerprint"
	"math/bits"
)

// spinWatch finds such a loop by Brent's method. It is only used once some run has made manyReadings in a row.
type spinWatch struct {
	// seen has 48 bits that stand for a state without its times, and since counts the readings that have differed from it.
	seen  uint64
	since uint8
	// spun is how long the loop has slept.
	spun int64
	// mayBeLate says that its last sleep was long, so that it may have slept past the time that it waits for.
	mayBeLate bool
}

const (
	manyReadings = 256
	// readingsPerRound is the most that one round of the loop may have.
	readingsPerRound = 4
	// lastStretch is a sleep of its own before each round time. A loop that ends after it has waited for just that time.
	lastStretch = 20_000
)

func (m *Machine) looksForSpin() bool {
	return m.knows(wholeProgram, watchesClock) && (m.spin.seen != 0 || m.reads > 1 && bits.OnesCount32(m.reads) == 1)
}

// lookForSpin takes a goroutine that has been suspended before a reading.
func (m *Machine) lookForSpin(g *Goroutine) {
	switch state := m.timelessPrint(); {
	case m.spin.seen == 0:
		m.spin.seen = state
	case m.spin.seen == state:
		m.catchUp()
		span := nextRoundTime(m.spin.spun) - m.spin.spun
		if span > lastStretch {
			span -= lastStretch
		}
		if all := m.deadlines(outside); len(all) > 0 {
			// The loop may wait for a time shortly before that deadline, so it comes nearer by degrees.
			span = min(span, all[0], max(all[0]/4, 1000))
		}
		if m.spin.mayBeLate = span > lastStretch; m.spin.mayBeLate {
			m.Assume("a loop that only watches the clock was tried at some of the times that it waits through")
		}
		m.spin.since, m.spin.spun = 0, min(m.spin.spun+span, never)
		g.op, g.b = opSleep, uint64(span)
	case m.spin.since+1 < readingsPerRound:
		m.spin.since++
	default:
		m.hurried, m.spin = m.hurried || m.spin.mayBeLate, spinWatch{}
	}
}

// nextRoundTime is the next whole number of microseconds that has two significant digits. Most loops wait for such a
// time, and so do not oversleep.
func nextRoundTime(nanoseconds int64) int64 {
	unit := max(secondDigit(nanoseconds), 1000)
	return nanoseconds - nanoseconds%unit + unit
}

func (m *Machine) timelessPrint() uint64 {
	if m.observer != nil {
		m.observer.Settled()
	}
	if m.journal == nil { // which needs objects to keep their numbers
		m.Effort += int64(len(m.reload(false)) / 64)
	}
	facts, spans := m.clockFacts, m.times[:0]
	m.clockFacts = clockFacts{}
	m.eachSpan(func(span *int64) { spans, *span = append(spans, *span), 0 })
	m.printed = m.save(m.printed, false)
	m.eachSpan(func(span *int64) { *span, spans = spans[0], spans[1:] })
	m.clockFacts = facts
	return fingerprint.Hash(m.printed).Low>>16 | 1
}

// eachSpan lets a function change the time that is left of each timer and sleep.
func (m *Machine) eachSpan(change func(*int64)) {
	for i := range m.timers {
		change(&m.timers[i].remaining)
	}
	for _, g := range m.everyone() {
		if span := int64(g.b); g.op == opSleep {
			change(&span)
			g.b = uint64(span)
		}
	}
}
