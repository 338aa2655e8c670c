package machine

import (
	"go2pins/program"
	"unsafe"
)

// Read is the native address from which to load. It returns nil if the goroutine must yield first, which happens
// only at a site that resumes. Site 0 is for accesses that can be no part of a race.
//
//go:noinline
func (m *Machine) Read(p Ptr, size uint64, site SiteID) unsafe.Pointer {
	if m.journal != nil && m.IsShared(p) {
		return m.journal.access(p, size, site, Reads)
	}
	o := m.Object(p)
	if uint64(p.Offset())+size > uint64(o.Size()) {
		m.badAddress(p, site)
	}
	if o.IsShared() && (site != 0 || m.inAtom) && m.watch(p, &o.Header, size, reading, site) {
		return nil
	}
	return unsafe.Add(o.Data(), p.Offset())
}

// Write is Read for a store. If that stores a pointer and Exposed is set, Publish must follow.
//
//go:noinline
func (m *Machine) Write(p Ptr, size uint64, site SiteID) unsafe.Pointer {
	if m.journal != nil && m.IsShared(p) {
		return m.journal.access(p, size, site, Writes)
	}
	o := m.Object(p)
	if uint64(p.Offset())+size > uint64(o.Size()) {
		m.badAddress(p, site)
	}
	if m.Exposed = o.IsShared(); m.Exposed {
		if site != 0 && m.watch(p, &o.Header, size, writing, site) {
			return nil
		}
		o = m.Writable(p)
	}
	return unsafe.Add(o.Data(), p.Offset())
}

func (m *Machine) badAddress(p Ptr, site SiteID) {
	if p.Object() == 0 {
		m.NilFault(site)
	}
	m.refuseUninitialized(p, site)
	m.Unsupported("a use of unsafe that leaves its object", site)
}

// NotNil checks a pointer from which an address is computed.
func (m *Machine) NotNil(p Ptr, site SiteID) Ptr {
	if p == 0 {
		m.NilFault(site)
	}
	return p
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
	if int(p.Object()) < m.ImageSize() {
		return uintptr(p)
	}
	m.Share(p)
	whole, free := program.PointerTo(p.Object()), len(m.tags)
	for i, tagged := range m.tags {
		if tagged == whole {
			return uintptr(program.PointerTo(uint32(m.ImageSize()+i))) + uintptr(p.Offset())
		} else if tagged == 0 {
			free = min(free, i)
		}
	}
	if free == len(m.tags) {
		m.tags = append(m.tags, 0)
	}
	m.tags[free] = whole
	m.note(0, addressTags, 0, 1, Writes)
	return uintptr(program.PointerTo(uint32(m.ImageSize()+free))) + uintptr(p.Offset())
}

// Pointer undoes Address.
func (m *Machine) Pointer(address uintptr, site SiteID) Ptr {
	p := Ptr(address)
	tag := int(p.Object()) - m.ImageSize()
	if tag < 0 {
		return p
	}
	if tag >= len(m.tags) || m.tags[tag] == 0 {
		m.Unsupported("a pointer made from a number", site)
	}
	m.Object(m.tags[tag]) // its class does not go with the tag
	return m.tags[tag] + Ptr(p.Offset())
}

func OrderAddresses(m *Machine, a, b uintptr) {
	isAddress := func(p Ptr) bool { return p.Object() != 0 && int(p.Object()) < m.ImageSize()+len(m.tags) }
	if x, y := Ptr(a), Ptr(b); isAddress(x) && isAddress(y) && x.Object() != y.Object() {
		m.Assume("only one order of the addresses of different objects was tried")
	}
}
