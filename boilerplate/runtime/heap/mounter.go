package heap

// Mounter puts single objects in place and encodes them, between steps.
type Mounter struct {
	h     *Heap
	codec *Codec
}

func NewMounter(codec *Codec) Mounter { return Mounter{codec.h, codec} }

// Reset goes back to the image, with room for the numbers below end.
func (t Mounter) Reset(end int) {
	t.h.objects = append(append(t.h.objects[:0], t.h.base...), make([]Object, end-len(t.h.base))...)
}

// Extend drops the objects from first on, and makes room for so many there.
func (t Mounter) Extend(first, count int) {
	t.h.objects = append(t.h.objects[:first], make([]Object, count)...)
}

// MountShared never writes to the words. Without any, an object of the image becomes as it is there.
func (t Mounter) MountShared(id uint32, words []uint64) {
	o := &t.h.objects[id]
	wasLogged := o.flags & logged
	if words != nil {
		o.decode(words)
		o.flags = shared | frozen | unread
	} else if int(id) < len(t.h.base) {
		*o = t.h.base[id]
	}
	o.flags |= wasLogged
}

// MountPrivate lets so many objects lie in words that a step may change.
func (t Mounter) MountPrivate(first, count int, words []uint64) {
	for i := range count {
		words = t.h.objects[first+i].decode(words)
	}
}

// SetChanged takes the sorted numbers of the mounted objects of the image. Dirty has those, and what was written since.
func (t Mounter) SetChanged(ids []uint32) { t.h.dirty = append(t.h.dirty[:0], ids...) }
func (t Mounter) Dirty() []uint32         { return t.h.dirty }

func (t Mounter) Track()             { t.h.footprint = footprint{unread, t.h.places[:0], false} }
func (t Mounter) Untrack()           { t.h.tracking = 0 }
func (t Mounter) Footprint() []Place { return t.h.places }

// Renumbered reports that the step has collected garbage, so that its footprint says nothing.
func (t Mounter) Renumbered() bool { return t.h.renumbered }

// Rewind frees all that the step has allocated.
func (t Mounter) Rewind() { t.h.used, t.h.spent = 0, 0 }

func (t Mounter) IsWritten(id uint32) bool        { return t.h.objects[id].flags&frozen == 0 }
func (t Mounter) DiffersFromImage(id uint32) bool { return t.codec.differsFromImage(id) }

// EncodeObject leaves its pointers that lead out of the image pending. NextPending is the index of one in the output.
func (t Mounter) EncodeObject(out []uint64, id uint32) []uint64 { return t.codec.encode(out, id) }
func (t Mounter) HasPending() bool                              { return len(t.codec.pending) > 0 }
func (t Mounter) NextPending() int                              { return t.codec.nextPending() }
func (t Mounter) DropPending()                                  { t.codec.pending = t.codec.pending[:0] }
