// Package heap is a model's memory: numbered objects, of which those that exist after initialisation are an image that
// states share. It knows nothing of goroutines.
//
// The object table is private, so that no step can read an object without leaving a footprint. The one exception is an
// object's Header, which goes with every pointer to it.
package heap

import (
	"slices"
	"unsafe"

	"go2pins/program"
)

// Header is what may be known of an object without reading it.
type Header struct {
	class program.ClassID
	flags uint32
}

const (
	shared = 1 << iota
	logged
	// frozen objects belong to the image or to a component, and are copied before they are written to.
	frozen
	// unread objects are frozen ones that are not yet in the step's footprint.
	unread
)

func (h *Header) Class() program.ClassID { return h.class }

// IsShared reports that more than one goroutine may reach the object. It is never taken back.
func (h *Header) IsShared() bool { return h.flags&shared != 0 }

// IsLogged is false only if the machine's log of accesses has nothing about the object.
func (h *Header) IsLogged() bool { return h.flags&logged != 0 }
func (h *Header) MarkLogged()    { h.flags |= logged }

// Object is valid until the next allocation.
type Object struct {
	data       unsafe.Pointer
	size, room uint32
	Header
}

func (o *Object) Data() unsafe.Pointer { return o.data }
func (o *Object) Size() uint32         { return o.size }
func (o *Object) Words() []uint64      { return unsafe.Slice((*uint64)(o.data), (o.size+7)/8) }

type Heap struct {
	objects, base []Object
	// dirty lists, in order, the objects of the image that may differ from it.
	dirty []uint32
	arena []uint64
	// spent counts the words of the arenas that have filled up since the last load.
	used, spent int
	limit       int64
	layouts     []program.Class
	unscanned   []uint32
	footprint
}

// Exhausted is what an allocation panics with if it is too large. It completes "a run reaches …".
type Exhausted string

// Limit bounds the bytes that are allocated between two loads, unless it is 0.
func (h *Heap) Limit(bytes int64) { h.limit = bytes }

// Allocated is the number of words in use, garbage included.
func (h *Heap) Allocated() int { return h.spent + h.used }

// Count is one more than the highest number of an object, and ImageSize the like for the image.
func (h *Heap) Count() int     { return len(h.objects) }
func (h *Heap) ImageSize() int { return len(h.base) }

func (h *Heap) HeaderOf(p program.Ptr) *Header        { return &h.objects[p>>32].Header }
func (h *Heap) ClassOf(p program.Ptr) program.ClassID { return h.objects[p>>32].class }
func (h *Heap) IsShared(p program.Ptr) bool           { return h.objects[p>>32].flags&shared != 0 }

// Object is for reading.
func (h *Heap) Object(p program.Ptr) *Object {
	o := &h.objects[p>>32]
	if o.flags&h.tracking != 0 {
		o.flags &^= unread
		h.places = append(h.places, FirstPlace+Place(p>>32)*2)
	}
	return o
}

// At is the native address of p, for memory that is known to be there and needs no watching.
func (h *Heap) At(p program.Ptr) unsafe.Pointer { return unsafe.Add(h.Object(p).data, uint32(p)) }

func (h *Heap) Writable(p program.Ptr) *Object {
	o := h.Object(p)
	if o.flags&frozen != 0 {
		h.thaw(o, uint32(p>>32))
	}
	if o.flags&h.tracking&shared != 0 {
		h.NoteRead(OtherPlace(uint32(p >> 32)))
	}
	return o
}

func (h *Heap) thaw(o *Object, id uint32) {
	size := uint64(o.size)
	data := h.reserve(size)
	copy(program.Bytes(data, size), program.Bytes(o.data, size))
	o.data, o.room, o.flags = data, 8*program.Words(size), o.flags&^frozen
	if int(id) < len(h.base) {
		h.dirty = WithNumber(h.dirty, id)
	}
}

// WithNumber adds an object's number to a sorted list, unless it is there.
func WithNumber(sorted []uint32, id uint32) []uint32 {
	if i, found := slices.BinarySearch(sorted, id); !found {
		return slices.Insert(sorted, i, id)
	}
	return sorted
}

func (h *Heap) reserve(size uint64) unsafe.Pointer {
	if size > program.LargestObject {
		panic(Exhausted("an allocation of more than 2 GiB"))
	}
	n := int(program.Words(size))
	if h.used+n >= len(h.arena) {
		h.spent += h.used + 1
		if h.limit > 0 && int64(h.spent+n)*8 > h.limit {
			panic(Exhausted("more memory than the limit allows"))
		}
		h.arena, h.used = make([]uint64, max(n+1, min(2*len(h.arena), 1<<22), 1<<12)), 0
	}
	space := h.arena[h.used : h.used+n+1]
	clear(space[:n])
	h.used += n
	return unsafe.Pointer(&space[0])
}

// New makes a zeroed object.
func (h *Heap) New(class program.ClassID, size uint64) program.Ptr {
	if size == 0 {
		return program.Empty
	}
	h.objects = append(h.objects, Object{h.reserve(size), uint32(size), 8 * program.Words(size), Header{class, 0}})
	return program.PointerTo(uint32(len(h.objects) - 1))
}

// Resize keeps an object's number, and so all pointers to it. New bytes are zero.
func (h *Heap) Resize(p program.Ptr, size uint64) {
	o := h.Writable(p)
	if size > uint64(o.room) {
		room := min(max(size, 2*uint64(o.room)), max(size, program.LargestObject&^7))
		data := h.reserve(room)
		copy(program.Bytes(data, room), program.Bytes(o.data, uint64(o.size)))
		o.data, o.room = data, 8*program.Words(room)
	} else if size < uint64(o.size) {
		clear(program.Bytes(o.data, uint64(o.size))[size:])
	}
	o.size = uint32(size)
}

// Replace gives an object so many zero bytes, a multiple of 8. Its old ones stay where they are, to be copied from.
func (h *Heap) Replace(p program.Ptr, size uint64) {
	o := h.Writable(p)
	o.data, o.size, o.room = h.reserve(size), uint32(size), uint32(size)
}
