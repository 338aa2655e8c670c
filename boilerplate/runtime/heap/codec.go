package heap

import (
	"slices"
	"unsafe"

	"go2pins/program"
)

// Codec saves a heap as words, and loads it. It numbers the objects outside the image in the order in which they are
// found, depth first, so neither garbage nor the history of allocation leaves a mark. It leaves no footprint, and a step
// that loads is known to have read everything.
type Codec struct {
	h *Heap
	// forward has the new number of each object outside the image, or 0; found lists them by new number.
	forward, found []uint32
	// pending has the indexes of the encoded pointers that have yet to be renumbered, the next one last.
	pending []int
}

func NewCodec(h *Heap) Codec { return Codec{h: h} }

// ForgetNumbers starts a save.
func (c *Codec) ForgetNumbers() {
	count := len(c.h.objects) - len(c.h.base)
	c.forward = slices.Grow(c.forward[:0], count)[:count]
	clear(c.forward)
	c.found, c.pending = c.found[:0], c.pending[:0]
}

// NewNumber is 0 for an object that has not been found.
func (c *Codec) NewNumber(id uint32) uint32 { return c.forward[int(id)-len(c.h.base)] }

// Found lists the old numbers, in the order of the new ones.
func (c *Codec) Found() []uint32 { return c.found }

// NotePointer says that a word of the output is a pointer.
func (c *Codec) NotePointer(out []uint64, at int) {
	if int(out[at]>>32) >= len(c.h.base) {
		c.pending = append(c.pending, at)
	}
}

func (c *Codec) nextPending() int {
	at := c.pending[len(c.pending)-1]
	c.pending = c.pending[:len(c.pending)-1]
	return at
}

// encode appends a header word and the contents, and leaves the pointers pending.
func (c *Codec) encode(out []uint64, id uint32) []uint64 {
	o, start := &c.h.objects[id], len(out)+1
	out = append(append(out, uint64(o.size)<<32|uint64(o.class)<<1|uint64(o.flags&shared)), o.Words()...)
	if class := &c.h.layouts[o.class]; len(class.Pointers) > 0 {
		first := len(c.pending)
		for at := start + int(class.Header/8); at < len(out); at += int(class.Stride / 8) {
			for _, offset := range class.Pointers {
				c.NotePointer(out, at+int(offset/8))
			}
		}
		slices.Reverse(c.pending[first:])
	}
	return out
}

// SaveFound renumbers the pending pointers, and appends a count and so many objects that are found from them.
func (c *Codec) SaveFound(out []uint64) []uint64 {
	count, before, base := len(out), len(c.found), len(c.h.base)
	for out = append(out, 0); len(c.pending) > 0; {
		at := c.nextPending()
		id := uint32(out[at] >> 32)
		to := &c.forward[int(id)-base]
		if *to == 0 {
			*to, c.found = uint32(base+len(c.found)), append(c.found, id)
			out = c.encode(out, id)
		}
		out[at] = program.WithObject(out[at], *to)
	}
	out[count] = uint64(len(c.found) - before)
	return out
}

func (c *Codec) differsFromImage(id uint32) bool {
	now, then := &c.h.objects[id], &c.h.base[id]
	return now.size != then.size || !slices.Equal(now.Words(), then.Words())
}

// SaveChanged appends each object of the image that has changed: its number, itself, and what is found from it.
func (c *Codec) SaveChanged(out []uint64) (_ []uint64, count int) {
	for _, id := range c.h.dirty {
		if c.differsFromImage(id) {
			out, count = c.SaveFound(c.encode(append(out, uint64(id)), id)), count+1
		}
	}
	return out, count
}

// Begin starts a load: it goes back to the image, and returns the copy of the state in which the objects will lie.
func (c *Codec) Begin(state []uint64) []uint64 {
	h := c.h
	if len(h.arena) < len(state)+512 {
		h.arena = make([]uint64, len(state)+len(state)/2+1<<12)
	}
	h.used, h.spent, h.renumbered = copy(h.arena, state), 0, true
	for _, id := range h.dirty {
		h.objects[id] = h.base[id]
	}
	h.objects, h.dirty = h.objects[:len(h.base)], h.dirty[:0]
	return h.arena[:len(state)]
}

// LoadChanged reads one object of SaveChanged's, and returns what follows.
func (c *Codec) LoadChanged(in []uint64) []uint64 {
	id := uint32(in[0])
	c.h.dirty = append(c.h.dirty, id)
	return c.LoadFound(c.h.objects[id].decode(in[1:]))
}

func (c *Codec) LoadFound(in []uint64) []uint64 {
	h, count, in := c.h, in[0], in[1:]
	for range count {
		h.objects = append(h.objects, Object{})
		in = h.objects[len(h.objects)-1].decode(in)
	}
	return in
}

// decode leaves the contents where they are, and returns what follows them. in must have room for a word past its end.
func (o *Object) decode(in []uint64) []uint64 {
	size := uint32(in[0] >> 32)
	o.data, o.size, o.room = unsafe.Add(unsafe.Pointer(&in[0]), 8), size, (size+7)&^7
	o.class, o.flags = program.ClassID(uint32(in[0])>>1), uint32(in[0]&shared)
	return in[1+(size+7)/8:]
}
