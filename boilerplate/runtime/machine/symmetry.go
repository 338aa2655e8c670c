package machine

import (
	"go2pins/fingerprint"
	"slices"
)

// orderGoroutines fills m.order. With symmetry, all but the entry's goroutine are sorted by a key that does not
// depend on their slots. That is sound with any key, since nothing in a state depends on a slot but the owners of
// records, which follow; a better key only merges more states.
func (m *Machine) orderGoroutines(symmetric bool) {
	m.order = m.order[:0]
	for slot, g := range m.goroutines {
		if !symmetric || slot == 0 || g.op != opNone {
			m.order = append(m.order, g)
		}
	}
	for len(m.order) > 1 && m.order[len(m.order)-1].op == opNone {
		m.order = m.order[:len(m.order)-1]
	}
	if symmetric && len(m.order) > 2 {
		others := m.order[1:]
		for i, g := range others {
			g.key = m.sortKey(g)
			for ; i > 0 && others[i-1].key > g.key; i-- {
				others[i] = others[i-1]
			}
			others[i] = g
		}
	}
	m.savedSlots = slices.Grow(m.savedSlots[:0], len(m.goroutines))[:len(m.goroutines)]
	for slot, g := range m.order {
		m.savedSlots[g.slot] = uint32(slot)
	}
}

// sortKey puts goroutines of one function together, so that they seldom change places with those of another.
func (m *Machine) sortKey(g *Goroutine) uint64 {
	return m.stackKey(g) ^ fingerprint.Mix(uint64(g.op)+uint64(g.rank)<<8+g.b<<24+m.pointerKey(uint64(g.a)), 0xd6e8feb86659fd93)>>24
}

func (m *Machine) stackKey(g *Goroutine) (key uint64) {
	function := 0
	for top := len(g.stack); top > 0; {
		site := &m.Sites[g.stack[top-1]]
		frame := g.stack[top-1-len(site.Words) : top]
		top, function = top-len(frame), site.Function
		pointers := site.Pointers
		for i, word := range frame {
			if len(pointers) > 0 && int(pointers[0]) == i {
				word, pointers = m.pointerKey(word), pointers[1:]
			}
			key = (key + word) * 0x9e3779b97f4a7c15
		}
	}
	return uint64(function)<<40 | fingerprint.Mix(key, 0xd6e8feb86659fd93)>>24
}

// pointerKey tells objects apart without their numbers: by class, and by a first word that is no pointer.
func (m *Machine) pointerKey(p uint64) uint64 {
	if int(p>>32) < m.ImageSize() {
		return p
	}
	o := m.Object(Ptr(p))
	key := uint64(o.Class())<<32 | p&0xffffffff
	if c := &m.Classes[o.Class()]; !o.IsShared() && (len(c.Pointers) == 0 || c.Pointers[0] != 0) {
		key += *(*uint64)(o.Data()) * 0xbf58476d1ce4e5b9
	}
	return key
}
