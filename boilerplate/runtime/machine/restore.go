package machine

import "unsafe"

// Load makes a saved state the current one.
func (m *Machine) Load(state []uint64) {
	if len(m.arena) < len(state)+512 {
		m.arena = make([]uint64, len(state)+len(state)/2+1<<12)
	}
	m.source, m.used, m.spent = state, copy(m.arena, state), 0
	in, at := m.arena, stateHeader
	m.goroutines, m.live, m.reordered = m.goroutines[:0], 0, false
	for range uint32(in[2]) {
		at = m.appendGoroutine().load(in, at)
		if m.goroutines[len(m.goroutines)-1].op != opNone {
			m.live++
		}
	}
	next := func() object {
		head := in[at]
		size := uint32(head >> 32)
		o := object{unsafe.Pointer(&in[at+1]), size, (size + 7) &^ 7, ClassID(uint32(head) >> 1), uint32(head & shared)}
		at += 1 + int(o.room/8)
		return o
	}
	m.heapStart, m.loadedLive = at, m.live
	m.loadedDirty, m.loadedChanges, m.loadedObjects = m.loadedDirty[:0], m.loadedChanges[:0], m.loadedObjects[:0]
	for range in[2] >> 32 {
		m.loadedDirty = append(m.loadedDirty, uint32(in[at]))
		at++
		m.loadedChanges = append(m.loadedChanges, next())
	}
	for range uint32(in[3]) {
		m.loadedObjects = append(m.loadedObjects, next())
	}
	m.heapEnd = at
	m.restoreTheRest()
}

// Reload is a quicker Load for the state that was loaded last, which must not have been changed since.
func (m *Machine) Reload(state []uint64) {
	if &state[0] != &m.source[0] || m.spent != 0 || m.reordered {
		m.Load(state)
		return
	}
	m.used, m.live, m.goroutines = len(state), m.loadedLive, m.goroutines[:uint32(state[2])]
	copy(m.arena[m.heapStart:m.heapEnd], state[m.heapStart:])
	for _, g := range m.goroutines {
		if g.registers = g.loaded.registers; !g.isLoaded {
			g.returnStack()
		}
	}
	m.restoreTheRest()
}

func (m *Machine) restoreTheRest() {
	in := m.source
	flag := func(position int) bool { return in[0]>>position&1 != 0 }
	m.facts = facts{uint8(in[0]), flag(8), flag(9), flag(10), flag(11), flag(12), flag(13), uint32(in[0] >> 32), int64(in[1])}
	for _, a := range m.recent {
		m.objects[a.p.object()].flags &^= logged
	}
	for _, id := range m.dirty {
		m.objects[id] = m.base[id]
	}
	m.dirty = m.dirty[:0]
	for i, id := range m.loadedDirty {
		m.dirty, m.objects[id] = append(m.dirty, id), m.loadedChanges[i]
	}
	m.objects = append(m.objects[:len(m.base)], m.loadedObjects...)
	rest := m.loadTimers(in[m.heapEnd:], int(in[3]>>32))
	rest = m.loadRecent(rest, int(uint32(in[4])))
	rest = m.loadClaims(rest, int(in[4]>>32))
	m.tags = m.tags[:0]
	for _, word := range rest {
		m.tags = append(m.tags, Ptr(word))
	}
}

// load leaves the stack where it is, until the goroutine runs. It returns where the next goroutine starts.
func (g *Goroutine) load(in []uint64, at int) int {
	head := in[at]
	word := func(flag uint64) uint64 {
		if head&flag == 0 {
			return 0
		}
		at++
		return in[at]
	}
	g.registers = registers{op(head), uint16(head >> 8), 0, head&inBackground != 0, Ptr(word(hasA)), word(hasB), Ptr(word(hasDefers)), Ptr(word(hasPanics))}
	g.number = uint8(word(hasNumber))
	end := at + 1 + int(head>>32)
	g.loaded.registers, g.loaded.stack = g.registers, in[at+1:end:end]
	g.loaded.hasPointers, g.loaded.hasKey = false, false
	g.returnStack()
	return end
}

// stackView is what saving a stack needs to know of it.
type stackView struct {
	pointers            []uint32
	key                 uint64
	hasPointers, hasKey bool
}

func (g *Goroutine) view() *stackView {
	if g.isLoaded {
		return &g.loaded.stackView
	}
	return &g.changed
}

// ownStack must come before any change of the stack.
func (g *Goroutine) ownStack() {
	if g.isLoaded {
		g.stack, g.isLoaded = append(g.spare[:0], g.stack...), false
	}
}

func (g *Goroutine) returnStack() {
	if !g.isLoaded {
		g.spare, g.isLoaded = g.stack, true
	}
	g.stack = g.loaded.stack
}
