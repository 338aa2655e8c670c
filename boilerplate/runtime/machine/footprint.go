package machine

import "go2pins/heap"

// Package collapse makes a step once, and takes it from its cache in every state that agrees on what the step has read.
// So within a step, every look at the state must leave a footprint:
//
//   - Package heap sees to that for objects.
//   - Another goroutine than the running one is reached through visit, those or everyone.
//   - The records and the number of goroutines always count as read.
//
// Package audit checks this against plain execution.
type footprint struct {
	visited []*Goroutine
	asked   [heap.FirstPlace]bool
	census  Census
	// reordered says that goroutines have changed slots in this step.
	reordered bool
	// fillSketches is that of the machine's Mounter, if it has one.
	fillSketches func()
}

// Census has a bit for each slot that a question was true of at the start of the step, unless Crowded is set.
type Census struct {
	Answers [heap.FirstPlace]uint32
	Crowded bool
}

// The places before those of objects: the records, then the questions about all goroutines that a step can ask without
// visiting each.
const (
	RecordsPlace heap.Place = iota
	SlotCount
	Occupied
	Selecting
	Parked // in a select
	Sleeping
)

var _ [heap.FirstPlace]struct{} = [Sleeping + 1]struct{}{}

func GoroutinePlace(slot int) heap.Place { return heap.OtherPlace(uint32(slot)) }

func (m *Machine) visit(g *Goroutine) *Goroutine {
	if m.IsTracking() && !g.isVisited {
		g.isVisited, g.before = true, g.Registers
		m.NoteRead(GoroutinePlace(g.slot))
		m.visited = append(m.visited, g)
	}
	return g
}

// ask reports whether the question is new to this step.
func (m *Machine) ask(question heap.Place) bool {
	if !m.IsTracking() || m.asked[question] {
		return false
	}
	m.asked[question] = true
	m.NoteRead(question)
	return true
}

func (m *Machine) everyone() []*Goroutine {
	m.noteEverything()
	return m.visitAll()
}

func (m *Machine) visitAll() []*Goroutine {
	if m.ask(SlotCount) {
		for _, g := range m.goroutines {
			m.visit(g)
		}
	}
	return m.goroutines
}

// those returns all goroutines to a caller that passes over those of which the question is false.
func (m *Machine) those(question heap.Place) []*Goroutine {
	if m.IsTracking() {
		m.visitThose(question)
	}
	return m.goroutines
}

func (m *Machine) visitThose(question heap.Place) {
	if m.census.Crowded {
		m.everyone()
	} else if m.ask(question) && question != Occupied {
		for slot, rest := 0, m.census.Answers[question]; rest != 0; slot, rest = slot+1, rest>>1 {
			if rest&1 != 0 {
				m.visit(m.goroutines[slot])
			}
		}
	}
}
