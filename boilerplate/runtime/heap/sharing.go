package heap

import "go2pins/program"

// PointersIn calls visit for each pointer that lies in the bytes from..to of an object.
func (h *Heap) PointersIn(o *Object, from, to uint32, visit func(program.Ptr)) {
	c := &h.layouts[o.class]
	if len(c.Pointers) == 0 {
		return
	}
	start, words := c.Header, o.Words()
	if from > start {
		start += (from - start) / c.Stride * c.Stride
	}
	for ; start < to; start += c.Stride {
		for _, offset := range c.Pointers {
			if at := start + offset; at >= from && at < to {
				visit(program.Ptr(words[at/8]))
			}
		}
	}
}

// Publish marks as shared all that can be reached from a stretch of memory.
func (h *Heap) Publish(p program.Ptr, size uint64) {
	pending := h.unscanned[:0]
	visit := func(target program.Ptr) {
		if o := &h.objects[target.Object()]; target.Object() != 0 && o.flags&shared == 0 {
			o.flags |= shared
			pending = append(pending, target.Object())
		}
	}
	from := &h.objects[p.Object()]
	if h.IsTracking() { // a log has the stretch already, as it has just been written
		from = h.Object(p)
	}
	h.PointersIn(from, p.Offset(), p.Offset()+uint32(size), visit)
	for len(pending) > 0 {
		o := &h.objects[pending[len(pending)-1]]
		pending = pending[:len(pending)-1]
		h.PointersIn(o, 0, o.size, visit)
	}
	h.unscanned = pending
}

// Share marks an object as shared, with all that it reaches.
func (h *Heap) Share(p program.Ptr) {
	if o := &h.objects[p.Object()]; p.Object() != 0 && o.flags&shared == 0 {
		o.flags |= shared
		h.Publish(program.PointerTo(p.Object()), uint64(o.size))
	}
}
