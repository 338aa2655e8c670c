package machine

import (
	"go2pins/program"
	"unsafe"
)

// A map is one object: its length, then a table of slots that each hold a hash, a key and a value. The table is kept
// in Robin Hood order, so that equal maps have equal bytes however they were filled. Hash 0 marks a free slot.
type table struct {
	m          *Machine
	key, elem  *Type
	data       unsafe.Pointer
	stride     uint64
	slots      uint64
	valueStart uint64
}

func (m *Machine) table(p Ptr) table {
	o := m.Object(p)
	c := &m.Classes[o.Class()]
	t := m.Types[c.Types[0]]
	key := m.Types[t.Key]
	return table{m, key, m.Types[t.Elem], o.Data(), uint64(c.Stride), uint64((o.Size() - program.MapHeaderSize) / c.Stride), 8 + 8*uint64(program.Words(key.Size))}
}

func (t *table) length() *int { return (*int)(t.data) }
func (t *table) slot(i uint64) unsafe.Pointer {
	return unsafe.Add(t.data, program.MapHeaderSize+i*t.stride)
}
func (t *table) hash(i uint64) uint64     { return *(*uint64)(t.slot(i)) }
func (t *table) bytes(i uint64) []byte    { return Bytes(t.slot(i), t.stride) }
func (t *table) next(i uint64) uint64     { return (i + 1) & (t.slots - 1) }
func (t *table) distance(i uint64) uint64 { return (i - t.hash(i)) & (t.slots - 1) }

// find returns the key's slot, or else the one at which it belongs.
func (t *table) find(hash uint64, key unsafe.Pointer) (i uint64, found bool) {
	i = hash & (t.slots - 1)
	for distance := uint64(0); distance < t.slots; distance, i = distance+1, t.next(i) {
		other := t.hash(i)
		if other == 0 || t.distance(i) < distance || t.distance(i) == distance && other > hash {
			break
		}
		if other == hash && key != nil && t.m.equal(t.key, key, unsafe.Add(t.slot(i), 8)) {
			return i, true
		}
	}
	return i, false
}

// open frees the slot at which a hash belongs.
func (t *table) open(hash uint64) uint64 {
	i, _ := t.find(hash, nil)
	free := i
	for t.hash(free) != 0 {
		free = t.next(free)
	}
	for free != i {
		before := (free - 1) & (t.slots - 1)
		copy(t.bytes(free), t.bytes(before))
		free = before
	}
	clear(t.bytes(i))
	*(*uint64)(t.slot(i)) = hash
	return i
}

func (m *Machine) rehash(p Ptr, slots uint64) table {
	old := m.table(p)
	m.Replace(p, program.MapHeaderSize+slots*old.stride)
	t := m.table(p)
	*t.length() = *old.length()
	for i := range old.slots {
		if hash := old.hash(i); hash != 0 {
			copy(t.bytes(t.open(hash)), old.bytes(i))
		}
	}
	return t
}

func (m *Machine) MakeMap(class ClassID) Ptr { return m.New(class, program.MapHeaderSize) }

// The operations below are repeated after they yield. To the race check, each is an access to the map as a whole.

func (m *Machine) MapLen(p Ptr, site SiteID) int {
	if p == 0 {
		return 0
	}
	if at := m.Read(p, 8, site); at != nil {
		return *(*int)(at)
	}
	return 0
}

// MapGet copies a key's value to value, or clears that.
//
//go:noinline
func (m *Machine) MapGet(p Ptr, mapType TypeID, key, value unsafe.Pointer, site SiteID) (found bool) {
	if p != 0 && m.Read(p, 8, site) == nil {
		return false
	}
	hash := m.hashKey(m.Types[m.Types[mapType].Key], key, site)
	to := Bytes(value, m.Types[m.Types[mapType].Elem].Size)
	if p != 0 {
		t := m.table(p)
		if i, found := t.find(hash, key); found {
			copy(to, t.bytes(i)[t.valueStart:])
			return true
		}
	}
	clear(to)
	return false
}

//go:noinline
func (m *Machine) MapSet(p Ptr, key, value unsafe.Pointer, site SiteID) {
	if p == 0 {
		m.fault(site, faultPlain, "assignment to entry in nil map")
	}
	if m.Write(p, 8, site) == nil {
		return
	}
	t := m.table(p)
	hash := m.hashKey(t.key, key, site)
	i, found := t.find(hash, key)
	if !found {
		if n := uint64(*t.length() + 1); n > t.slots-t.slots/4 {
			t = m.rehash(p, max(1, 2*t.slots))
		}
		i = t.open(hash)
		*t.length()++
		m.reinserted.noteAdded(m.ClassOf(p), hash)
	}
	copy(t.bytes(i)[8:], Bytes(key, t.key.Size))
	copy(t.bytes(i)[t.valueStart:], Bytes(value, t.elem.Size))
	if m.IsShared(p) {
		m.Publish(p+Ptr(program.MapHeaderSize+i*t.stride), t.stride)
	}
}

//go:noinline
func (m *Machine) MapDelete(p Ptr, mapType TypeID, key unsafe.Pointer, site SiteID) {
	if p != 0 && m.Write(p, 8, site) == nil {
		return
	}
	hash := m.hashKey(m.Types[m.Types[mapType].Key], key, site)
	if p == 0 {
		return
	}
	t := m.table(p)
	i, found := t.find(hash, key)
	if !found {
		return
	}
	m.reinserted.noteDeleted(m.ClassOf(p), hash)
	clear(t.bytes(i))
	for next := t.next(i); t.hash(next) != 0 && t.distance(next) > 0; i, next = next, t.next(next) {
		copy(t.bytes(i), t.bytes(next))
		clear(t.bytes(next))
	}
	// Small maps shrink at once, so that their size does not tell of their past.
	if *t.length()--; t.slots <= 16 && uint64(*t.length()) <= t.slots/2-t.slots/8 || uint64(*t.length()) < t.slots/8 {
		m.rehash(p, t.slots/2)
	}
}

func (m *Machine) MapClear(p Ptr, site SiteID) {
	if p != 0 && m.Write(p, 8, site) != nil {
		t := m.table(p)
		for i := range t.slots {
			if hash := t.hash(i); hash != 0 {
				m.reinserted.noteDeleted(m.ClassOf(p), hash)
			}
		}
		m.Resize(p, program.MapHeaderSize)
		*(*int)(m.At(p)) = 0
	}
}

// MapIterator is the state of a range over a map: a copy of the slots that were in use at its start, in the order
// of the visit, and then as many that hold only their hashes.
type MapIterator struct {
	Map, Slots Ptr
	Next       int
}

// mapOrders is the number of orders that are tried for a map with more than three keys.
const mapOrders = 4

// MapRange chooses the order of a range. It yields for that, at any site.
func (m *Machine) MapRange(p Ptr, site SiteID) MapIterator {
	resumed := m.Resumed()
	if p == 0 {
		return MapIterator{}
	}
	n := *(*int)(m.At(p))
	orders, order := [...]int{1, 1, 2, 6, mapOrders}[min(n, 4)], 0
	if resumed {
		order = m.chosen % orders
	} else if orders > 1 && !m.inAtom && m.started {
		m.yield(opChoose, 0, uint64(orders))
		return MapIterator{}
	} else if m.yieldsBeforeWrite(0, 8, p, site) {
		return MapIterator{}
	}
	if n > 3 {
		m.Assume("only some of the orders of a range over a map with more than 3 keys were tried")
	} else if n > 1 && !m.started {
		m.Assume("only one order of a range over a map was tried while packages were initialised")
	}
	m.ReadNow(p, 8, site)
	t := m.table(p)
	slots := m.New(m.ClassOf(p), program.MapHeaderSize+2*uint64(n)*t.stride)
	visit, filled := m.table(slots), 0
	for i := range t.slots {
		if t.hash(i) != 0 {
			*(*uint64)(visit.slot(uint64(n + filled))) = t.hash(i)
			m.reinserted.forget(m.ClassOf(p), t.hash(i))
			place := (filled + order/2*max(n/2, 1)) % n
			if filled++; order%2 == 1 {
				place = n - 1 - place
			}
			copy(visit.bytes(uint64(place)), t.bytes(i))
		}
	}
	if m.follower != nil && !m.inAtom {
		m.tellOrder(site, visit, n)
	}
	return MapIterator{p, slots, 0}
}

// MapNext skips the keys that have been deleted. It never visits those that were added, as Go is free not to.
//
//go:noinline
func (m *Machine) MapNext(it *MapIterator, key, value unsafe.Pointer, site SiteID) bool {
	if it.Map == 0 || m.Read(it.Map, 8, site) == nil {
		return false
	}
	m.Writable(it.Slots)
	t, visit := m.table(it.Map), m.table(it.Slots)
	n := visit.slots / 2
	if it.Next > 0 && it.Next < int(n) && n <= 8 { // the loop may be left early
		m.noteAddedKeys(m.ClassOf(it.Map), &t, &visit)
	}
	for ; it.Next < int(n); it.Next++ {
		old := visit.bytes(uint64(it.Next))
		oldKey, entry := unsafe.Add(visit.slot(uint64(it.Next)), 8), old
		if i, found := t.find(visit.hash(uint64(it.Next)), oldKey); found {
			entry = t.bytes(i)
		} else if *t.length() == 0 || m.equal(t.key, oldKey, oldKey) { // a NaN is there, but cannot be found
			continue
		}
		if key != nil {
			copy(Bytes(key, t.key.Size), entry[8:])
		}
		if value != nil {
			copy(Bytes(value, t.elem.Size), entry[t.valueStart:])
		}
		clear(old) // so that runs which differ only in the order so far meet again
		it.Next++
		return true
	}
	m.noteAddedKeys(m.ClassOf(it.Map), &t, &visit)
	return false
}

// noteAddedKeys looks for a key that a range did not start with, or that has been away since.
func (m *Machine) noteAddedKeys(class ClassID, t, visit *table) {
	old := 0
	for i := visit.slots / 2; i < visit.slots && t.slots > 0; i++ {
		hash := visit.hash(i)
		if after, _ := t.find(hash, nil); t.hash((after-1)&(t.slots-1)) == hash {
			if old++; m.reinserted.has(class, hash) {
				m.Assume("a key that was deleted and added again during a range over its map was visited as if it had stayed")
			}
		}
	}
	if *t.length() > old {
		m.Assume("keys that were added to a map during a range over it were not visited")
	}
}
