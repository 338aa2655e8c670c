package machine

// A Cursor makes a step once, and recalls it in every state that agrees on what the step has read. So within a step,
// every look at the state must leave a footprint:
//
//   - An object's size and contents are reached through object. Its class and whether it is shared go with every
//     pointer to it that an object or goroutine holds, and a private object goes with its goroutine.
//   - Another goroutine than the running one is reached through visit, those or everyone.
//   - The records and the number of goroutines always count as read.
//
// Package audit checks this against plain execution.
type footprint struct {
	// tracking is the flag unread while a step is being watched, and otherwise 0.
	tracking uint32
	// places are in the order in which they were first read, so each depends only on the parts at those before it.
	places  []Place
	visited []*Goroutine
	asked   [firstPlace]bool
	// census has a bit for each slot that a question was true of at the start of the step, unless crowded is set.
	census  [firstPlace]PartID
	crowded bool
	// renumbered says that the step has collected garbage, and reordered that goroutines have changed slots.
	renumbered, reordered bool
	// fillSketches is that of the machine's Cursor, if it has one.
	fillSketches func()
}

// The questions about all goroutines that a step can ask without visiting each. Their answers have places, like parts.
const (
	slotCount Place = recordsPlace + 1 + iota
	occupied
	selecting
	parked // in a select
	sleeping
	firstPlace
)

func (m *Machine) object(p Ptr) *object {
	o := &m.objects[p>>32]
	if o.flags&m.tracking != 0 {
		o.flags &^= unread
		m.places = append(m.places, firstPlace+Place(p>>32)*2)
	}
	return o
}

func (m *Machine) visit(g *Goroutine) *Goroutine {
	if m.tracking != 0 && !g.isVisited {
		g.isVisited, g.before = true, g.registers
		m.places, m.visited = append(m.places, goroutinePlace(g.slot)), append(m.visited, g)
	}
	return g
}

// ask reports whether the question is new to this step.
func (m *Machine) ask(question Place) bool {
	if m.tracking == 0 || m.asked[question] {
		return false
	}
	m.asked[question], m.places = true, append(m.places, question)
	return true
}

func (m *Machine) everyone() []*Goroutine {
	if m.ask(slotCount) {
		for _, g := range m.goroutines {
			m.visit(g)
		}
	}
	return m.goroutines
}

// those returns all goroutines to a caller that passes over those of which the question is false.
func (m *Machine) those(question Place) []*Goroutine {
	if m.tracking != 0 {
		m.visitThose(question)
	}
	return m.goroutines
}

func (m *Machine) visitThose(question Place) {
	if m.crowded {
		m.everyone()
	} else if m.ask(question) && question != occupied {
		for slot, rest := 0, m.census[question]; rest != 0; slot, rest = slot+1, rest>>1 {
			if rest&1 != 0 {
				m.visit(m.goroutines[slot])
			}
		}
	}
}
