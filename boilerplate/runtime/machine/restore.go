package machine

// decode returns what follows the goroutine.
func (g *Goroutine) decode(in []uint64) []uint64 {
	at := g.Registers.decode(in)
	end := at + int(in[0]>>32)
	g.stack, g.component, g.isSketch = append(g.stack[:0], in[at:end]...), 0, false
	return in[end:]
}

// decode returns where the stack starts.
func (r *Registers) decode(in []uint64) int {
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
	identity := word(hasNumber)
	r.number, r.bubble, r.isActive = uint8(identity), bubbleID(identity>>8), identity>>16 != 0
	return at + 1
}

// Load makes a saved state the current one.
func (m *Machine) Load(state []uint64) {
	in := m.codec.Begin(state)[1:]
	for range uint32(state[0]) {
		in = m.codec.LoadChanged(in)
	}
	m.goroutines, m.live = m.goroutines[:0], 0
	for range state[0] >> 32 {
		g := m.appendGoroutine()
		if in = m.codec.LoadFound(g.decode(in)); g.op != opNone {
			m.live++
		}
	}
	m.loadRecords(Records(m.codec.LoadFound(in)))
}
