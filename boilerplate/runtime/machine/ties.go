package machine

import (
	"cmp"
	"go2pins/fingerprint"
	"slices"
)

// Save is that of the machine under symmetry, with a better order for goroutines that have the same sort key. They may
// still differ in the shared objects that they point to, and if they stayed in the order in which they have arrived, one
// state would have many forms. So they go by the numbers that those objects have been given so far, and then by turns,
// which lists the numbers of all goroutines in an order that does not depend on the schedule.
//
// It also gives the present number of each goroutine that it saves, by its new slot, and of each object outside the
// image, by its new number. It appends to both.
func (j *Journal) Save(out []uint64, turns, goroutines []int32, objects []uint32) ([]uint64, []int32, []uint32) {
	m := j.m
	m.order = append(m.order[:0], m.goroutines[0])
	for _, number := range turns {
		if slot := j.SlotOf(number); slot > 0 {
			g := m.goroutines[slot]
			g.key, m.order = m.sortKey(g), append(m.order, g)
		}
	}
	slices.SortStableFunc(m.order[1:], byKey)
	m.codec.ForgetNumbers()
	out, changed := m.codec.SaveChanged(append(out[:0], 0))
	out[0] = uint64(len(m.order))<<32 | uint64(changed)
	m.savedSlots = slices.Grow(m.savedSlots[:0], len(m.goroutines))[:len(m.goroutines)]
	for slot, end := 0, 1; slot < len(m.order); slot++ {
		if slot == end {
			for end++; end < len(m.order) && m.order[end].key == m.order[slot].key; {
				end++
			}
			m.breakTies(m.order[slot:end])
		}
		g := m.order[slot]
		m.savedSlots[g.slot], goroutines = uint32(slot), append(goroutines, g.id)
		out = m.codec.SaveFound(m.encodeGoroutine(out, g))
	}
	out = m.saveRecords(out)
	return out, goroutines, append(objects, m.codec.Found()...)
}

func byKey(a, b *Goroutine) int { return cmp.Compare(a.key, b.key) }

func (m *Machine) breakTies(tied []*Goroutine) {
	if len(tied) < 2 {
		return
	}
	for _, g := range tied {
		g.key = m.numberKey(0, g.a, 2)
		for _, index := range m.stackPointers(g) {
			g.key = m.numberKey(g.key, Ptr(g.stack[index]), 2)
		}
	}
	slices.SortStableFunc(tied, byKey)
}

// numberKey mixes in the new number of p's object. For one that has none yet, it takes the first few that it points to.
func (m *Machine) numberKey(key uint64, p Ptr, depth int) uint64 {
	if int(p.Object()) < m.ImageSize() {
		return key
	}
	if number := m.codec.NewNumber(p.Object()); number != 0 || depth == 0 {
		return fingerprint.Mix(key+uint64(number), 0xd6e8feb86659fd93)
	}
	o := m.Object(p)
	c, words := &m.Classes[o.Class()], o.Words()
	for _, offset := range c.Pointers[:min(len(c.Pointers), 6)] {
		if at := int(c.Header+offset) / 8; at < len(words) {
			key = m.numberKey(key, Ptr(words[at]), depth-1)
		}
	}
	return key
}
