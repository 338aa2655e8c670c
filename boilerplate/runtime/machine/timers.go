package machine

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
}

const timerWords = 4

func (m *Machine) encodeTimers(out []uint64) []uint64 {
	for _, t := range m.timers {
		out = append(out, uint64(t.handle), uint64(t.remaining), uint64(t.period)|bit(t.background, 63), uint64(t.call))
	}
	return out
}

func (m *Machine) loadTimers(in []uint64) {
	for m.timers = m.timers[:0]; len(in) > 0; in = in[timerWords:] {
		m.timers = append(m.timers, timer{int64(in[1]), int64(in[2] & math.MaxInt64), Ptr(in[0]), Ptr(in[3]), in[2]>>63 != 0})
	}
}

// isMute reports a ticker whose next tick would be dropped.
func (m *Machine) isMute(t *timer) bool { return t.period > 0 && m.channel(t.handle).length > 0 }

// deadlines lists, in order, the times from now at which something happens. The list is valid until the next call.
func (m *Machine) deadlines() []int64 {
	all := m.times[:0]
	for i := range m.timers {
		if t := &m.timers[i]; !m.isMute(t) {
			all = append(all, t.remaining)
		}
	}
	for _, g := range m.those(Sleeping) {
		if g.op == opSleep {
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

func (m *Machine) advance(move Move) {
	m.current = &m.evaluator // nobody
	total := m.deadlines()[move.Choice]
	if move.Slot == Stall {
		m.stalls, m.stalled = min(m.stalls+1, uint8(m.Stalls)), m.stalled || total > m.Jitter
	} else {
		m.park()
	}
	if m.observer != nil {
		m.observer.Advanced(total, move.Slot == Stall)
	}
	for m.reads = 0; total > 0; {
		step := min(total, m.deadlines()[0])
		m.pass(step)
		total -= step
	}
}

func (m *Machine) pass(span int64) {
	if m.clockRead {
		m.now += min(span, math.MaxInt64-m.now)
	}
	for _, g := range m.those(Sleeping) {
		if g.op == opSleep {
			if g.b -= uint64(span); g.b == 0 {
				m.refresh(g)
				m.wake(g)
			}
		}
	}
	kept := m.timers[:0]
	for _, t := range m.timers {
		if t.remaining -= span; t.remaining <= 0 {
			m.fire(&t)
			if t.period == 0 {
				continue
			}
			t.remaining = t.period + t.remaining%t.period
		}
		kept = append(kept, t)
	}
	m.timers = kept
	m.serveParked()
}

// tick is a time.Time without a monotonic reading. The clock sends one with only its mark while the program has not
// yet read the time, and the receiver fills it in if it uses it.
type tick struct {
	nanoseconds uint64
	seconds     int64
	location    Ptr
}

// The virtual clock starts at 2000-01-01 00:00:00 UTC, as that of testing/synctest does.
const (
	Epoch         = 946684800
	yearOneToUnix = 62135596800
)

func (m *Machine) currentTick() tick {
	return tick{uint64(m.now % 1e9), m.now/1e9 + Epoch + yearOneToUnix, 0}
}

func (m *Machine) fire(t *timer) {
	if t.call != 0 {
		m.Object(t.call) // its class does not go with the timer
		child := m.spawn(m.newCall(m.CallClass, t.call), t.background)
		if m.clocks != nil {
			m.clocks.fork(nil, child)
			m.clocks.acquire(child, t.handle)
		}
		if m.observer != nil {
			m.observer.Started(nil, child)
		}
	} else if m.channel(t.handle).length == 0 {
		var value tick
		if m.clockRead {
			value = m.currentTick()
		}
		m.enqueue(t.handle, unsafe.Pointer(&value), uint64(unsafe.Sizeof(value)))
	}
}

func (m *Machine) stampTick(value Ptr) {
	if t := (*tick)(m.At(value)); t.seconds == 0 {
		m.clockRead, *t = true, m.currentTick()
	}
}

// StartTimer makes the clock send on the channel handle, or start the function call. The caller has stopped any
// earlier timer with that handle.
func StartTimer(m *Machine, handle, call Ptr, delay, period int64) {
	m.Share(handle)
	m.Share(call)
	m.Release(handle, false)
	t := timer{delay, period, handle, call, m.current.background || !m.started}
	if call == 0 {
		c := (*channel)(m.Writable(handle).Data())
		c.timer, c.hidden = true, !m.Setting("asynctimerchan=1") || m.steady
	} else {
		m.spawned = true
		m.countLaunch()
	}
	if delay > 0 {
		m.timers = append(m.timers, t)
		return
	}
	m.fire(&t)
	m.serveParked()
}

// StopTimer reports whether the timer was pending. From Go 1.23, one whose value has not been received still is.
func StopTimer(m *Machine, handle Ptr, isChannel bool) bool {
	before := len(m.timers)
	m.timers = slices.DeleteFunc(m.timers, func(t timer) bool { return t.handle == handle })
	if isChannel && m.channel(handle).hidden && m.channel(handle).length > 0 {
		var dropped tick
		m.dequeue(handle, unsafe.Pointer(&dropped), uint64(unsafe.Sizeof(dropped)))
		return true
	}
	return len(m.timers) < before
}

func Sleep(m *Machine, nanoseconds int64) {
	if !m.Resumed() {
		m.Note(Slept, 0)
		m.yield(opSleep, 0, uint64(nanoseconds))
	}
}

// Now is the number of nanoseconds since Epoch. Real time creeps, so each reading is a little later than the last,
// and a loop that only watches the clock sees it run ever faster.
func Now(m *Machine) int64 {
	if m.clockRead = true; !m.steady && !m.inAtom {
		m.reads++
		m.now += 1 << min(max(int(m.reads)-100_000, 0)/64, 40)
	}
	return m.now
}

// KnownTime is Now for a timestamp in a log: it does not make the time a part of the state.
func KnownTime(m *Machine) int64 { return m.now }
