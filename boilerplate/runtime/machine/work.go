package machine

// A long computation shows in the next reading of the clock, as the least time that a processor needs for it. The state
// has only the power of ten of the longest one, so that runs which differ in their work still meet again.

import "math"

const (
	// roundsPerNanosecond is about the most that a processor makes of any loop.
	roundsPerNanosecond = 4
	// leastWork is the shortest time that counts, in nanoseconds.
	leastWork = 1000
)

// workMeter counts the rounds that the running goroutine has made since it was resumed or read the clock.
type workMeter struct {
	rounds int64
	// fuel is Machine.Fuel when they were last counted.
	fuel int
}

func (m *Machine) countRounds() {
	m.meter = workMeter{m.meter.rounds + int64(m.meter.fuel-m.Fuel), m.Fuel}
}

// noteWork moves what the meter has counted into the state.
func (m *Machine) noteWork() {
	m.countRounds()
	span := m.meter.rounds / roundsPerNanosecond
	if m.meter.rounds = 0; span < leastWork || !m.clockRead || m.inAtom || m.booting || m.current.bubble != outside {
		return
	}
	m.note(0, clockParts, timeOfDay, timeOfDay+1, Writes)
	for span >= int64(math.Pow10(int(m.work))) {
		m.work++
	}
}

// workTime is in nanoseconds.
func (m *Machine) workTime() int64 { return int64(math.Pow10(int(m.work) - 1)) }

// takeWork is the time that a reading adds for computation. It stops short of the next deadline.
func (m *Machine) takeWork() int64 {
	if m.work == 0 {
		return 0
	}
	span := m.workTime()
	m.work = 0
	if all := m.deadlines(outside); len(all) > 0 {
		return min(span, all[0]-m.lag-1)
	}
	return span
}
