package machine

import (
	"slices"
	"unsafe"
)

const (
	// Object 0 is nil.
	emptyObject   = 1
	stringsObject = 2
	firstGlobal   = 3

	// Empty is the address of all that has no size.
	Empty Ptr = emptyObject << 32

	largestObject = 1<<31 - 1
)

type object struct {
	data  unsafe.Pointer
	size  uint32
	room  uint32
	class ClassID
	flags uint32
}

const (
	// shared says that more than one goroutine may reach the object. It is never taken back.
	shared = 1 << iota
	// logged says that an entry of Machine.recent may be about the object.
	logged
	// frozen objects belong to the image or to a part, and are copied before they are written to.
	frozen
	// unread objects are frozen ones that are not yet in the step's footprint.
	unread
)

type memory struct {
	objects []object
	base    []object
	// dirty lists, in order, the objects of the image that may differ from it.
	dirty []uint32
	arena []uint64
	used  int
	// spent counts the words of the arenas that have filled up since the last Load.
	spent int
}

func (p Ptr) object() uint32 { return uint32(p >> 32) }
func (p Ptr) offset() uint32 { return uint32(p) }

func pointerTo(object uint32) Ptr { return Ptr(object) << 32 }

func (m *Machine) reserve(size uint64) unsafe.Pointer {
	if size > largestObject {
		m.end(Budget, "an allocation of more than 2 GiB")
	}
	n := int(words(size))
	if m.used+n >= len(m.arena) {
		m.spent += m.used + 1
		if m.Bytes > 0 && int64(m.spent+n)*8 > m.Bytes {
			m.end(Budget, "more memory than the limit allows")
		}
		m.arena, m.used = make([]uint64, max(n+1, min(2*len(m.arena), 1<<22), 1<<12)), 0
	}
	space := m.arena[m.used : m.used+n+1]
	clear(space[:n])
	m.used += n
	return unsafe.Pointer(&space[0])
}

// New makes a zeroed object.
func (m *Machine) New(class ClassID, size uint64) Ptr {
	if size == 0 {
		return Empty
	}
	m.objects = append(m.objects, object{m.reserve(size), uint32(size), 8 * words(size), class, 0})
	return pointerTo(uint32(len(m.objects) - 1))
}

// resize keeps an object's number, and so all pointers to it. New bytes are zero.
func (m *Machine) resize(p Ptr, size uint64) {
	o := m.writable(p)
	if size > uint64(o.room) {
		room := min(max(size, 2*uint64(o.room)), max(size, largestObject&^7))
		data := m.reserve(room)
		copy(Bytes(data, room), Bytes(o.data, uint64(o.size)))
		o.data, o.room = data, 8*words(room)
	} else if size < uint64(o.size) {
		clear(Bytes(o.data, uint64(o.size))[size:])
	}
	o.size = uint32(size)
}

func (m *Machine) writable(p Ptr) *object {
	o := m.object(p)
	if o.flags&frozen != 0 {
		m.thaw(o, p.object())
	}
	return o
}

func (m *Machine) thaw(o *object, id uint32) {
	data := m.reserve(uint64(o.size))
	copy(Bytes(data, uint64(o.size)), Bytes(o.data, uint64(o.size)))
	o.data, o.room, o.flags = data, 8*words(uint64(o.size)), o.flags&^frozen
	if int(id) < len(m.base) {
		m.dirty = withNumber(m.dirty, id)
	}
}

func withNumber(sorted []uint32, id uint32) []uint32 {
	if i, found := slices.BinarySearch(sorted, id); !found {
		return slices.Insert(sorted, i, id)
	}
	return sorted
}

func (m *Machine) createGlobals() {
	m.objects = append(m.objects, object{})
	add := func(class ClassID, size uint64) unsafe.Pointer {
		data := unsafe.Pointer(&make([]uint64, words(size)+1)[0])
		m.objects = append(m.objects, object{data, uint32(size), 8 * words(size), class, shared})
		return data
	}
	add(ValueClass(ByteType), 0)
	copy(Bytes(add(ValueClass(ByteType), uint64(len(m.Strings))), uint64(len(m.Strings))), m.Strings)
	for _, class := range m.Globals {
		add(class, min(m.Types[m.classes[class].Types[0]].Size, largestObject))
	}
	m.base = append(m.base, m.objects...)
	for id := firstGlobal; id < len(m.base); id++ {
		m.base[id].flags |= frozen
		m.objects[id].flags |= frozen
	}
}

// freeze makes all that is alive a part of the image.
func (m *Machine) freeze() {
	m.Compact()
	for id := 1; id < len(m.objects); id++ {
		m.objects[id].flags = shared | frozen | unread
	}
	m.base, m.dirty, m.arena, m.used = append([]object(nil), m.objects...), nil, nil, 0
}

// At is the native address of p, for memory that is known to be there and needs no watching.
func (m *Machine) At(p Ptr) unsafe.Pointer { return unsafe.Add(m.object(p).data, p.offset()) }

// Read is the native address from which to load. It returns nil if the goroutine must yield first, which happens
// only at a site that resumes. Site 0 is for accesses that can be no part of a race.
//
//go:noinline
func (m *Machine) Read(p Ptr, size uint64, site SiteID) unsafe.Pointer {
	o := m.object(p)
	if uint64(p.offset())+size > uint64(o.size) {
		m.badAddress(p, site)
	}
	if o.flags&shared != 0 && (site != 0 || m.inAtom) && m.watch(p, o, size, reading, site) {
		return nil
	}
	return unsafe.Add(o.data, p.offset())
}

// Write is Read for a store. If that stores a pointer and Exposed is set, Publish must follow.
//
//go:noinline
func (m *Machine) Write(p Ptr, size uint64, site SiteID) unsafe.Pointer {
	o := m.object(p)
	if uint64(p.offset())+size > uint64(o.size) {
		m.badAddress(p, site)
	}
	if m.Exposed = o.flags&shared != 0; m.Exposed {
		if site != 0 && m.watch(p, o, size, writing, site) {
			return nil
		}
		o = m.writable(p)
	}
	return unsafe.Add(o.data, p.offset())
}

func (m *Machine) badAddress(p Ptr, site SiteID) {
	if p.object() == 0 {
		m.NilFault(site)
	}
	m.Unsupported("a use of unsafe that leaves its object", site)
}

// NotNil checks a pointer from which an address is computed.
func (m *Machine) NotNil(p Ptr, site SiteID) Ptr {
	if p == 0 {
		m.NilFault(site)
	}
	return p
}

func (m *Machine) isShared(p Ptr) bool { return m.objects[p.object()].flags&shared != 0 }

// pointersIn calls visit for each pointer that lies in the bytes from..to of an object.
func (m *Machine) pointersIn(o *object, from, to uint32, visit func(Ptr)) {
	c := &m.classes[o.class]
	if len(c.pointers) == 0 {
		return
	}
	start := c.header
	if from > start {
		start += (from - start) / c.stride * c.stride
	}
	for ; start < to; start += c.stride {
		for _, offset := range c.pointers {
			if at := start + offset; at >= from && at < to {
				visit(*(*Ptr)(unsafe.Add(o.data, at)))
			}
		}
	}
}

// Publish marks as shared all that can be reached from a stretch of memory.
func (m *Machine) Publish(p Ptr, size uint64) {
	pending := m.unscanned[:0]
	visit := func(target Ptr) {
		if o := &m.objects[target.object()]; target.object() != 0 && o.flags&shared == 0 {
			o.flags |= shared
			pending = append(pending, target.object())
		}
	}
	m.pointersIn(m.object(p), p.offset(), p.offset()+uint32(size), visit)
	for len(pending) > 0 {
		o := &m.objects[pending[len(pending)-1]]
		pending = pending[:len(pending)-1]
		m.pointersIn(o, 0, o.size, visit)
	}
	m.unscanned = pending
}

// share marks an object as shared, with all that it reaches.
func (m *Machine) share(p Ptr) {
	if o := &m.objects[p.object()]; p.object() != 0 && o.flags&shared == 0 {
		o.flags |= shared
		m.Publish(pointerTo(p.object()), uint64(o.size))
	}
}

// Store copies native memory into the model. It must not be given a site that resumes.
func (m *Machine) Store(p Ptr, from unsafe.Pointer, size uint64, site SiteID) {
	if size > 0 {
		copy(Bytes(m.Write(p, size, site), size), Bytes(from, size))
		if m.Exposed {
			m.Publish(p, size)
		}
	}
}

// Address gives a pointer a number that lasts, although objects are renumbered after every step: programs order
// their locks by such numbers. Any goroutine could make the pointer again from it.
func (m *Machine) Address(p Ptr) uintptr {
	if int(p.object()) < len(m.base) {
		return uintptr(p)
	}
	m.share(p)
	whole, free := pointerTo(p.object()), len(m.tags)
	for i, tagged := range m.tags {
		if tagged == whole {
			return uintptr(pointerTo(uint32(len(m.base)+i))) + uintptr(p.offset())
		} else if tagged == 0 {
			free = min(free, i)
		}
	}
	if free == len(m.tags) {
		m.tags = append(m.tags, 0)
	}
	m.tags[free] = whole
	return uintptr(pointerTo(uint32(len(m.base)+free))) + uintptr(p.offset())
}

// Pointer undoes Address.
func (m *Machine) Pointer(address uintptr, site SiteID) Ptr {
	p := Ptr(address)
	tag := int(p.object()) - len(m.base)
	if tag < 0 {
		return p
	}
	if tag >= len(m.tags) || m.tags[tag] == 0 {
		m.Unsupported("a pointer made from a number", site)
	}
	m.object(m.tags[tag]) // its class does not go with the tag
	return m.tags[tag] + Ptr(p.offset())
}
