package machine

import (
	"maps"
	"slices"
)

// Checkpoint is a state with what else a run needs to go on from it: the goroutines' numbers and aims, and the clocks.
// Any number of machines may start from one at a time.
type Checkpoint struct {
	state  []uint64
	ids    []int32
	aims   []Aim
	nextID int32
	clocks *clocks
}

// Checkpoint must come right after Compact, on a machine that watches aims.
func (m *Machine) Checkpoint() *Checkpoint {
	c := &Checkpoint{state: slices.Clone(m.scratch), nextID: m.nextID, clocks: m.clocks.copyFor(nil)}
	for _, g := range m.goroutines {
		c.ids, c.aims = append(c.ids, g.id), append(c.aims, g.aim)
	}
	return c
}

// RestartAt is Restart for a later state. It leaves races and aims watched.
func (m *Machine) RestartAt(c *Checkpoint) {
	m.clocks, m.observer, m.follower = nil, nil, nil
	m.Load(c.state)
	for slot, g := range m.goroutines {
		g.id, g.aim = c.ids[slot], c.aims[slot]
	}
	m.nextID, m.clocks, m.watchesAims = c.nextID, c.clocks.copyFor(m), true
}

func (c *clocks) copyFor(m *Machine) *clocks {
	twin := *c
	twin.m, twin.of, twin.shadows = m, cloneEach(c.of), slices.Clone(c.shadows)
	for i, s := range c.shadows {
		if s != nil {
			twin.shadows[i] = s.clone()
		}
	}
	return &twin
}

func (s *shadow) clone() *shadow {
	twin := *s
	twin.words, twin.sent, twin.freed = cloneEach(s.words), cloneEach(s.sent), cloneEach(s.freed)
	twin.released = maps.Clone(s.released)
	for offset, v := range s.released {
		twin.released[offset] = slices.Clone(v)
	}
	return &twin
}

func cloneEach[Row ~[]E, E any](rows []Row) []Row {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i] = slices.Clone(rows[i])
	}
	return rows
}
