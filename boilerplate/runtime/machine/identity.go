package machine

// What a program can ask about its goroutines. boilerplate/models/sched documents the functions.

import (
	"slices"
)

const highestNumber = 127

func (m *Machine) numbered(number uint8) *Goroutine {
	m.noteNumber(number, Reads)
	if i := slices.IndexFunc(m.visitAll(), func(g *Goroutine) bool { return g.number == number }); i >= 0 && number != 0 {
		return m.goroutines[i]
	}
	return nil
}

// NumberOf hands out numbers only on demand, since goroutines that have one are no longer interchangeable.
func (m *Machine) NumberOf(g *Goroutine, last Ptr) uint8 {
	for tried := 0; g.number == 0 && tried < highestNumber; tried++ {
		next := (*uint8)(m.Write(last, 1, 0))
		if *next = *next%highestNumber + 1; m.numbered(*next) == nil {
			g.number = *next
			m.noteNumber(g.number, Writes)
		}
	}
	return g.number
}

func Number(m *Machine, last Ptr) uint8 { return m.NumberOf(m.current, last) }

func PassLead(m *Machine, from, to uint8) {
	m.noteNumber(from, Reads)
	old := m.visit(m.goroutines[0])
	if old.number != from || from == 0 {
		return
	}
	if next := m.numbered(to); next != nil {
		m.noteNumber(from, Writes)
		m.noteNumber(to, Writes)
		m.Ran |= SetOf(0) | SetOf(next.slot)
		m.goroutines[0], m.goroutines[next.slot] = next, old
		old.slot, next.slot, m.reordered = next.slot, 0, true
	}
}

func SetBackground(m *Machine, background bool) { m.current.background = background }

func IsPanicking(m *Machine) bool { return m.current.panics != 0 && m.topPanic().state == panicActive }

func Vanish(m *Machine) {
	m.current.stack = m.current.stack[:0]
	panic(recovered{})
}

// CountGoroutines teaches the search that the program can see a goroutine between its last operation and its end. The
// class of calls, which all goroutines start from, keeps that knowledge.
func CountGoroutines(m *Machine) int {
	m.Learned[m.CallClass].Polled = true
	return m.Live()
}

// areCounted reports that a go statement and the end of a goroutine are steps of their own.
func (m *Machine) areCounted() bool { return m.Knowledge[m.CallClass].Polled }
