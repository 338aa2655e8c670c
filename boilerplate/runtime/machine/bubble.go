package machine

// What the models of testing/synctest, context and math/rand need of the clock and of channels.

import "slices"

func EnterBubble(m *Machine) (outside int64) {
	outside, m.now, m.steady = m.now, 0, true
	m.clockRead = true // the program knows the time at which a bubble starts
	return outside
}

func LeaveBubble(m *Machine, outside int64) { m.now, m.steady = outside, false }
func InBubble(m *Machine) bool              { return m.steady }

// waitsForLock reports a goroutine that is blocked, but not durably, in the words of testing/synctest.
func (m *Machine) waitsForLock() bool {
	return slices.ContainsFunc(m.goroutines, func(g *Goroutine) bool {
		return !g.background && (g.op == opQueue || g.op == opAwait && g.b>>32 != 1)
	})
}

func AcquireAll(m *Machine) {
	m.dropRecent(func(*access) bool { return true })
	if m.clocks != nil {
		for id, v := range m.clocks.of {
			if len(v) > id {
				m.clocks.join(m.current, v)
				m.clocks.of[id][id]++
			}
		}
	}
}

func Remaining(m *Machine, handle Ptr) int64 {
	for _, t := range m.timers {
		if t.handle == handle {
			return t.remaining
		}
	}
	return 0
}

// IsRecentTime allows for a small number that the program has added.
func IsRecentTime(m *Machine, unixTime, unit int64) bool {
	const slack = 1 << 24
	return m.clockRead && unixTime >= Epoch*1e9/unit-slack && unixTime <= (Epoch*1e9+m.now)/unit+slack
}

func CloseNow(m *Machine, ch Ptr) {
	m.resumed = true
	m.Close(ch, m.UserSite())
}

func Dawdle(m *Machine) { m.stalled = true }
