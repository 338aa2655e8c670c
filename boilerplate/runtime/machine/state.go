package machine

import (
	"math/bits"
	"slices"
	"unsafe"
)

// A state is a sequence of words that is the same in every process:
//
//	facts and counts    stateHeader words
//	goroutines          goroutineHeader words, then the stack
//	changed objects of the image    the number, an object header, the contents
//	other objects       an object header, the contents
//	timers, recent accesses, address tags
//
// Objects are numbered in the order in which they are found, and garbage is not found, so the history of allocation
// leaves no mark.
const (
	stateHeader     = 5
	goroutineHeader = 5
)

type encoder struct {
	// forward has the new number of each object outside the image, or 0; found lists them by new number.
	forward   []uint32
	found     []uint32
	unscanned []uint32
	// order lists the goroutines as they were saved.
	order   []*Goroutine
	scratch []uint64
	ids     []int32
}

func bit(b bool, position int) uint64 {
	if b {
		return 1 << position
	}
	return 0
}

func (m *Machine) renumber(p uint64) uint64 {
	id := int(p>>32) - len(m.base)
	if id < 0 {
		return p
	}
	to := m.forward[id]
	if to == 0 {
		to = uint32(len(m.base) + len(m.found))
		m.forward[id] = to
		m.found = append(m.found, uint32(p>>32))
	}
	return uint64(to)<<32 | p&0xffffffff
}

// renumbered is the new address of an object that something else keeps alive, or 0.
func (m *Machine) renumbered(p Ptr) Ptr {
	id := int(p.object()) - len(m.base)
	if id < 0 {
		return p
	}
	if m.forward[id] == 0 {
		return 0
	}
	return pointerTo(m.forward[id]) + Ptr(p.offset())
}

func (o *object) words() []uint64 { return unsafe.Slice((*uint64)(o.data), (o.size+7)/8) }

func (m *Machine) saveObject(out []uint64, o *object) []uint64 {
	out = append(out, uint64(o.size)<<32|uint64(o.class)<<1|uint64(o.flags&shared))
	start := len(out)
	if source := o.words(); len(source) <= 8 {
		for _, word := range source {
			out = append(out, word)
		}
	} else {
		out = append(out, source...)
	}
	if c := &m.classes[o.class]; len(c.pointers) > 0 {
		for at := start + int(c.header/8); at < len(out); at += int(c.stride / 8) {
			for _, offset := range c.pointers {
				word := &out[at+int(offset/8)]
				*word = m.renumber(*word)
			}
		}
	}
	return out
}

func (m *Machine) saveGoroutine(out []uint64, g *Goroutine) []uint64 {
	head := uint64(g.op) | uint64(g.rank)<<8 | bit(g.background, 31) | uint64(len(g.stack))<<32
	out = append(out, head, m.renumber(uint64(g.a)), g.b, m.renumber(uint64(g.defers)), m.renumber(uint64(g.panics)))
	start := len(out)
	out = append(out, g.stack...)
	for top := len(out); top > start; {
		site := &m.Sites[out[top-1]]
		top -= len(site.words) + 1
		for _, index := range site.pointers {
			word := &out[top+int(index)]
			*word = m.renumber(*word)
		}
	}
	return out
}

// Save appends the current state to out[:0].
func (m *Machine) Save(out []uint64) []uint64 { return m.save(out, m.Symmetric) }

func (m *Machine) save(out []uint64, symmetric bool) []uint64 {
	m.forward = slices.Grow(m.forward[:0], len(m.objects)-len(m.base))[:len(m.objects)-len(m.base)]
	clear(m.forward)
	m.found = m.found[:0]
	out = append(out[:0], 0, 0, 0, 0, 0)
	m.orderGoroutines(symmetric)
	for _, g := range m.order {
		out = m.saveGoroutine(out, g)
	}
	changed := 0
	for _, id := range m.dirty {
		if o := &m.objects[id]; !slices.Equal(o.words(), m.base[id].words()) {
			out = m.saveObject(append(out, uint64(id)), o)
			changed++
		}
	}
	for _, t := range m.timers {
		if t.call != 0 {
			m.renumber(uint64(t.handle))
			m.renumber(uint64(t.call))
		}
	}
	for i := 0; i < len(m.found); i++ {
		out = m.saveObject(out, &m.objects[m.found[i]])
	}
	end := len(out)
	out = m.saveTimers(out)
	timers := (len(out) - end) / timerWords
	end = len(out)
	out = m.saveRecent(out)
	recent := (len(out) - end) / accessWords
	end = len(out)
	for _, p := range m.tags {
		out = append(out, uint64(m.renumbered(p)))
	}
	for len(out) > end && out[len(out)-1] == 0 {
		out = out[:len(out)-1]
	}
	f := &m.facts
	out[0] = uint64(f.stalls) | bit(f.stalled, 8) | bit(f.spawned, 9) | bit(f.started, 10) | bit(f.isTest, 11) |
		bit(f.steady, 12) | bit(f.clockRead, 13) | uint64(f.reads)<<32
	out[1] = uint64(f.now)
	out[2] = uint64(len(m.order)) | uint64(changed)<<32
	out[3] = uint64(len(m.found)) | uint64(timers)<<32
	out[4] = uint64(recent)
	return out
}

// Load makes a saved state the current one.
func (m *Machine) Load(state []uint64) {
	if len(m.arena) < len(state)+512 {
		m.arena = make([]uint64, len(state)+len(state)/2+1<<12)
	}
	m.used, m.spent = copy(m.arena, state), 0
	in := m.arena
	flag := func(position int) bool { return in[0]>>position&1 != 0 }
	m.facts = facts{uint8(in[0]), flag(8), flag(9), flag(10), flag(11), flag(12), flag(13), uint32(in[0] >> 32), int64(in[1])}
	at := stateHeader
	m.goroutines, m.live = m.goroutines[:0], 0
	for range uint32(in[2]) {
		g, head := m.appendGoroutine(), in[at]
		g.op, g.rank, g.background = op(head), uint16(head>>8), head>>31&1 != 0
		g.a, g.b, g.defers, g.panics = Ptr(in[at+1]), in[at+2], Ptr(in[at+3]), Ptr(in[at+4])
		start := at + goroutineHeader
		at = start + int(head>>32)
		g.stack = append(g.stack[:0], in[start:at]...)
		if g.op != opNone {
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
	for _, a := range m.recent {
		m.objects[a.p.object()].flags &^= logged
	}
	for _, id := range m.dirty {
		m.objects[id] = m.base[id]
	}
	m.dirty = m.dirty[:0]
	for range in[2] >> 32 {
		id := uint32(in[at])
		at++
		m.dirty = append(m.dirty, id)
		m.objects[id] = next()
	}
	m.objects = m.objects[:len(m.base)]
	for range uint32(in[3]) {
		m.objects = append(m.objects, next())
	}
	rest := m.loadTimers(in[at:len(state)], int(in[3]>>32))
	rest = m.loadRecent(rest, int(in[4]))
	m.tags = m.tags[:0]
	for _, word := range rest {
		m.tags = append(m.tags, Ptr(word))
	}
}

// Compact collects garbage, and leaves each goroutine in its slot.
func (m *Machine) Compact() { m.reload(false) }

// Normalize is Save and Load, except that clocks and recordings follow the new numbers.
func (m *Machine) Normalize() []uint64 { return m.reload(m.Symmetric) }

func (m *Machine) reload(symmetric bool) []uint64 {
	m.scratch = m.save(m.scratch, symmetric)
	m.ids = m.ids[:0]
	for _, g := range m.order {
		m.ids = append(m.ids, g.id)
	}
	if m.clocks != nil {
		m.clocks.renumber(len(m.base), m.found)
	}
	m.Load(m.scratch)
	for slot, id := range m.ids {
		m.goroutines[slot].id = id
	}
	return m.scratch
}

// Allocated is the number of words in use, garbage included.
func (m *Machine) Allocated() int { return m.spent + m.used }

// Fingerprint stands for a state. Among a billion states, the chance that two have the same is below 10^-20.
type Fingerprint [2]uint64

func mix(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return high ^ low
}

// Hash runs two independent lanes. Each keeps its old value in the sum, so that no word can make it forget the past.
func Hash(state []uint64) Fingerprint {
	a, b := uint64(0x9e3779b97f4a7c15), uint64(len(state))+0xc2b2ae3d27d4eb4f
	for ; len(state) >= 2; state = state[2:] {
		x, y := state[0], state[1]
		a = mix(x^a, y^0xd6e8feb86659fd93) + bits.RotateLeft64(a, 23)
		b = mix(y^b, x^0xa3b195354a39b70d) + bits.RotateLeft64(b, 41)
	}
	if len(state) == 1 {
		a, b = a^state[0], b+state[0]
	}
	return Fingerprint{mix(a, 0xbf58476d1ce4e5b9) + a, mix(b, 0x94d049bb133111eb) + b}
}
