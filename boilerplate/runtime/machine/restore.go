package machine

import "unsafe"

// Load makes a saved state the current one.
func (m *Machine) Load(state []uint64) {
	if len(m.arena) < len(state)+512 {
		m.arena = make([]uint64, len(state)+len(state)/2+1<<12)
	}
	m.used, m.spent = copy(m.arena, state), 0
	for _, id := range m.dirty {
		m.objects[id] = m.base[id]
	}
	m.objects, m.dirty, m.goroutines, m.live = m.objects[:len(m.base)], m.dirty[:0], m.goroutines[:0], 0
	in := m.arena[1:len(state)]
	for range uint32(state[0]) {
		id := uint32(in[0])
		m.dirty, in = append(m.dirty, id), m.objects[id].decode(in[1:])
		in = m.loadFound(in)
	}
	for range state[0] >> 32 {
		g := m.appendGoroutine()
		if in = m.loadFound(g.decode(in)); g.op != opNone {
			m.live++
		}
	}
	m.loadRecords(records(m.loadFound(in)))
	m.renumbered = true
}

func (m *Machine) loadFound(in []uint64) []uint64 {
	count, in := in[0], in[1:]
	for range count {
		m.objects = append(m.objects, object{})
		in = m.objects[len(m.objects)-1].decode(in)
	}
	return in
}

// decode leaves the contents where they are, and returns what follows them. in must have room for a word past its end.
func (o *object) decode(in []uint64) []uint64 {
	size := uint32(in[0] >> 32)
	o.data, o.size, o.room = unsafe.Add(unsafe.Pointer(&in[0]), 8), size, (size+7)&^7
	o.class, o.flags = ClassID(uint32(in[0])>>1), uint32(in[0]&shared)
	return in[1+(size+7)/8:]
}

// decode returns what follows the goroutine.
func (g *Goroutine) decode(in []uint64) []uint64 {
	at := g.registers.decode(in)
	end := at + int(in[0]>>32)
	g.stack, g.part, g.isSketch = append(g.stack[:0], in[at:end]...), absent, false
	return in[end:]
}

// decode returns where the stack starts.
func (r *registers) decode(in []uint64) int {
	head, at := in[0], 0
	word := func(flag uint64) uint64 {
		if head&flag == 0 {
			return 0
		}
		at++
		return in[at]
	}
	r.op, r.rank, r.background = op(head), uint16(head>>8), head&inBackground != 0
	r.a, r.b, r.defers, r.panics = Ptr(word(hasA)), word(hasB), Ptr(word(hasDefers)), Ptr(word(hasPanics))
	r.number = uint8(word(hasNumber))
	return at + 1
}
