package machine

// Timers and sleeps, and what happens to them as time passes. clock.go says when it does.

import (
	"math"
	"slices"
	"unsafe"
)

// timer sends on the channel handle, or starts call. Deadlines are relative to now, so that periodic runs close.
type timer struct {
	remaining, period int64
	handle, call      Ptr
	background        bool
	bubble            bubbleID
}

const (
	timerWords = 5
	// never is a delay that no process lives to see, such as that of a timer made with math.MaxInt64 to be reset later.
	never = 100 * 365 * 24 * 3600e9
)

func (m *Machine) encodeTimers(out []uint64) []uint64 {
	for _, t := range m.timers {
		out = append(out, uint64(t.handle), uint64(t.remaining), uint64(t.period), uint64(t.call), uint64(t.bubble)|bit(t.background, 8))
	}
	return out
}

func (m *Machine) loadTimers(in []uint64) {
	for m.timers = m.timers[:0]; len(in) > 0; in = in[timerWords:] {
		m.timers = append(m.timers, timer{int64(in[1]), int64(in[2]), Ptr(in[0]), Ptr(in[3]), in[4]>>8 != 0, bubbleID(in[4])})
	}
}

// runsOn reports whether a clock brings the timer nearer.
func (t *timer) runsOn(clock bubbleID) bool {
	return t.bubble == clock && (t.remaining < never || clock != outside)
}

// isMute reports a ticker whose next tick would be dropped.
func (m *Machine) isMute(t *timer) bool { return t.period > 0 && m.channel(t.handle).length > 0 }

// deadlines lists, in order, the times from now at which something happens on a clock. The list is valid until the next
// call.
func (m *Machine) deadlines(clock bubbleID) []int64 {
	all := m.times[:0]
	for i := range m.timers {
		if t := &m.timers[i]; t.runsOn(clock) && !m.isMute(t) {
			all = append(all, t.remaining)
		}
	}
	for _, g := range m.those(Sleeping) {
		if g.op == opSleep && g.bubble == clock {
			all = append(all, int64(g.b))
		}
	}
	if len(all) > 1 {
		slices.Sort(all)
		all = slices.Compact(all)
	}
	m.times = all
	return all
}

// elapse moves a clock on, from one deadline to the next.
func (m *Machine) elapse(clock bubbleID, total int64) {
	for total > 0 {
		step := total
		if all := m.deadlines(clock); len(all) > 0 {
			step = min(total, all[0])
		}
		if now := m.nowOf(clock); clock != outside || m.clockRead {
			*now += min(step, math.MaxInt64-*now)
		}
		total -= step
		if events := m.countDown(clock, step); events > 1 || total > 0 {
			m.reopenSelects()
		}
		m.serveParked()
	}
}

// countDown takes a span that passes no deadline from all, and returns the number of those that it reaches.
func (m *Machine) countDown(clock bubbleID, span int64) (events int) {
	for _, g := range m.those(Sleeping) {
		if g.op == opSleep && g.bubble == clock {
			if g.b -= uint64(span); g.b == 0 {
				m.refresh(g)
				m.wake(g)
				if m.follower != nil && clock == outside {
					m.follower.Woke(g)
				}
				events++
			}
		}
	}
	kept := m.timers[:0]
	for _, t := range m.timers {
		if t.runsOn(clock) {
			t.remaining -= span
		}
		if t.remaining <= 0 {
			if !m.isMute(&t) {
				m.fire(&t)
				events++
			}
			if t.period == 0 {
				continue
			}
			t.remaining = t.period + t.remaining%t.period
		}
		kept = append(kept, t)
	}
	m.timers = kept
	return events
}

// reopenSelects leaves the outcome of a select open although a timer has just made a case ready. Go runs the timers that
// are due one by one, and what another of them wakes may get to the select first.
func (m *Machine) reopenSelects() {
	for _, g := range m.those(Parked) {
		if g.rank != 0 && g.op == opSelect && len(m.Sites[g.b].Cases) > 1 && !m.canPark(g) {
			g.rank = 0
		}
	}
}

func (m *Machine) fire(t *timer) {
	if m.follower != nil && t.bubble == outside && t.period == 0 {
		m.follower.Expired(t.handle, t.call != 0)
	}
	if t.call == 0 {
		if m.channel(t.handle).length == 0 {
			value := m.tickOf(t)
			m.enqueue(t.handle, unsafe.Pointer(&value), uint64(unsafe.Sizeof(value)))
		}
		return
	}
	m.Object(t.call) // its class does not go with the timer
	child := m.spawn(m.newCall(m.CallClass, t.call), t.background || m.expired && m.returned)
	if child.bubble = t.bubble; m.clocks != nil {
		m.clocks.fork(nil, child)
		m.clocks.acquire(child, t.handle)
	}
	if m.observer != nil {
		m.observer.Started(nil, child)
	}
}

// StartTimer makes the clock send on the channel handle, or start the function call. The caller has stopped any
// earlier timer with that handle.
func StartTimer(m *Machine, handle, call Ptr, delay, period int64) {
	m.useTimer(handle)
	m.Share(handle)
	m.Share(call)
	m.Release(handle, false)
	g := m.current
	t := timer{delay, period, handle, call, g.background || !m.started, g.bubble}
	if call != 0 {
		m.spawned = true
		m.countLaunch()
	} else if c := (*channel)(m.Writable(handle).Data()); m.Setting("asynctimerchan=1") {
		c.timer, t.remaining = true, max(delay, 1) // under the old rules a receive does not run a timer that is due
	} else {
		c.timer, c.hidden = true, true
	}
	if t.remaining > 0 {
		m.beforeDeadline()
		m.timers = append(m.timers, t)
		return
	}
	m.fire(&t)
	m.serveParked()
}

// StopTimer reports whether the timer was pending. From Go 1.23, one whose value has not been received still is.
func StopTimer(m *Machine, handle Ptr, isChannel bool) bool {
	m.useTimer(handle)
	before := len(m.timers)
	m.timers = slices.DeleteFunc(m.timers, func(t timer) bool { return t.handle == handle })
	if isChannel && m.channel(handle).hidden && m.channel(handle).length > 0 {
		var dropped tick
		m.dequeue(handle, unsafe.Pointer(&dropped), uint64(unsafe.Sizeof(dropped)))
		return true
	}
	return len(m.timers) < before
}

// Remaining is 0 for a timer that is not pending.
func Remaining(m *Machine, handle Ptr) int64 {
	m.useTimer(handle)
	for _, t := range m.timers {
		if t.handle == handle {
			return t.remaining
		}
	}
	return 0
}

func Sleep(m *Machine, nanoseconds int64) {
	if !m.Resumed() {
		m.Note(Slept, 0)
		m.useDeadline()
		m.beforeDeadline()
		m.yield(opSleep, 0, uint64(nanoseconds))
	}
}

// CloseNow closes a context's channel directly after a scheduling point.
func CloseNow(m *Machine, ch Ptr) {
	m.resumed = true
	m.Close(ch, m.UserSite())
}
