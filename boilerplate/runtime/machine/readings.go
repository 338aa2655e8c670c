package machine

// What a program sees of the time.

import "unsafe"

const (
	// Epoch is the Unix time at which the clock starts, and bubbleEpoch that at which a bubble's does.
	Epoch       = 1791973230
	bubbleEpoch = 946684800
	// uptime is the monotonic reading at Epoch.
	uptime = 1e6
)

// tick has the layout of time.Time.
type tick struct {
	wall     uint64
	ext      int64
	location Ptr
}

// reading is time.Now as Go builds it, which has no monotonic part in a bubble or after the year 2157.
func (m *Machine) reading(clock bubbleID) tick {
	const yearOneToUnix, year1885ToUnix, hasMonotonic = 62135596800, 2682288000, 1 << 63
	now := *m.nowOf(clock)
	seconds, nanoseconds := now/1e9, uint64(now%1e9)
	if clock != outside {
		return tick{nanoseconds, seconds + bubbleEpoch + yearOneToUnix, m.local}
	}
	if short := uint64(seconds + Epoch + year1885ToUnix); short>>33 == 0 {
		return tick{hasMonotonic | short<<30 | nanoseconds, now + uptime, m.local}
	}
	return tick{nanoseconds, seconds + Epoch + yearOneToUnix, m.local}
}

// tickOf is what a timer sends. That is zero until some run has looked at such a value, since a reading makes the time a
// part of every later state.
func (m *Machine) tickOf(t *timer) tick {
	if t.bubble == outside {
		if !m.Single && !m.booting && (!m.knows(m.ClassOf(t.handle), ticksAreRead) || m.hasDroppedTime()) {
			return tick{}
		}
		m.clockRead = true
	}
	return m.reading(t.bubble)
}

// isBlank reports that the value from a timer's channel lacks its time, so that the run cannot go on.
func (m *Machine) isBlank(ch, value Ptr) bool {
	if *(*tick)(m.At(value)) != (tick{}) {
		return false
	}
	if m.learn(m.ClassOf(ch), ticksAreRead); m.returned {
		m.learn(wholeProgram, isReadAfterTest)
	}
	return true
}

// hasDroppedTime reports that the state has forgotten the time, because no run is known to ask for it after the test.
func (m *Machine) hasDroppedTime() bool {
	return m.returned && !m.Observed && !m.knows(wholeProgram, isReadAfterTest)
}

// AreDeadlinesRead and ReadDeadline spare a timeout its reading of the clock until some run asks for the deadline.
func AreDeadlinesRead(m *Machine) bool {
	return m.Single || m.booting || m.knows(wholeProgram, deadlinesAreRead)
}

func ReadDeadline(m *Machine) {
	m.learn(wholeProgram, deadlinesAreRead)
	m.End(Void, "")
}

// SetLocal names the location of the times that timers send.
func SetLocal(m *Machine, location Ptr) {
	if int(location.Object()) < m.ImageSize() {
		m.local = location
	}
}

// atReading marks the scheduling point before a reading of the clock.
const atReading = 1

func (g *Goroutine) isAtReading() bool { return g.op == opPoint && g.b == atReading }

// BeforeReading is the scheduling point before Now. A goroutine that only watches the clock waits here when it comes to
// a deadline, so that no reading is later than a timer that has not fired.
func BeforeReading(m *Machine) {
	switch {
	case m.Resumed() || m.inAtom || m.current.bubble != outside:
	case m.isAtDeadline():
		m.catchUp()
		m.yield(opSleep, 0, uint64(m.NextDeadline()))
	case !m.isAlone() || m.canJump() || m.looksForSpin():
		m.yield(opPoint, 0, atReading)
	}
}

func (m *Machine) isAtDeadline() bool {
	m.note(0, clockParts, 0, wholeClock, Reads)
	all := m.deadlines(outside)
	return len(all) > 0 && m.lag+m.creep() >= all[0]
}

// creep is how much later a reading is than the last. A loop that works until some time sees the clock run ever
// faster, or it would not end.
func (m *Machine) creep() int64 { return 1 << min(max(int(m.reads)-100_000, 0)/64, 40) }

// catchUp brings the deadlines nearer by the time that has crept by, as far as none is reached.
func (m *Machine) catchUp() {
	if all := m.deadlines(outside); len(all) > 0 {
		m.countDown(outside, min(m.lag, all[0]-1))
	}
	m.lag = 0
}

// beforeDeadline keeps the time that has crept by so far from counting towards a new deadline. A few readings do not
// count towards the older ones either, so that equal delays stay ties.
func (m *Machine) beforeDeadline() {
	if m.current.bubble != outside {
		return
	} else if m.lag > 256 {
		m.catchUp()
	}
	m.lag = 0
}

func (m *Machine) read() {
	if m.readTime(); m.hasDroppedTime() {
		m.learn(wholeProgram, isReadAfterTest)
		m.End(Void, "")
	}
	m.noteWork()
	if m.clockRead = true; !m.inAtom {
		if m.reads == manyReadings && !m.Single && !m.booting && !m.knows(wholeProgram, watchesClock) {
			m.learn(wholeProgram, watchesClock)
			m.End(Void, "")
		}
		step := m.creep()
		m.hurried = m.hurried || step > 1 && !m.Single
		step = max(step, m.takeWork())
		m.reads, m.lag, m.now = m.reads+1, m.lag+step, max(m.now, m.now+step)
		if m.follower != nil {
			m.follower.Crept(m.current, step)
		}
	}
}

// Now is the number of nanoseconds since Epoch on the running goroutine's clock.
func Now(m *Machine) int64 {
	if m.current.bubble == outside {
		m.read()
	}
	return KnownTime(m)
}

// ReadTime is Now into a time.Time that has no location yet.
func ReadTime(m *Machine, to Ptr) {
	if m.current.bubble == outside {
		m.read()
	}
	value := m.reading(m.current.bubble)
	m.Store(to, unsafe.Pointer(&value), uint64(unsafe.Offsetof(value.location)), 0)
}

// KnownTime is Now for a timestamp in a log: it does not make the time a part of the state.
func KnownTime(m *Machine) int64 {
	if clock := m.current.bubble; clock != outside {
		return *m.nowOf(clock) + (bubbleEpoch-Epoch)*1e9
	}
	m.readTime()
	return m.now
}

// IsRecentTime allows for a small number that the program has added.
func IsRecentTime(m *Machine, unixTime, unit int64) bool {
	const slack = 1 << 24
	m.readTime()
	return m.clockRead && unixTime >= Epoch*1e9/unit-slack && unixTime <= (Epoch*1e9+m.now)/unit+slack
}
