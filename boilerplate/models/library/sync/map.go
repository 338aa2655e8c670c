package sync

import (
	"unsafe"

	"go2pins/models/race"
	"go2pins/models/sched"
)

// Map orders a write only before the reads that see it, as Go promises. So each value has an address of its own to
// release, and all deletions share the map's.
type Map struct {
	entries map[any]*entry
	// filled is set by the first write. Go's own struct does not change after that, so that it can be copied.
	filled uint32
}

// enter is the scheduling point of an operation.
func (m *Map) enter() {
	race.UseLock(&m.filled)
	sched.Point(unsafe.Pointer(m))
}

type entry struct{ value any }

func (m *Map) find(key any) (value any, ok bool) {
	m.enter()
	sched.NoteAtomic(unsafe.Pointer(m))
	e := m.entries[key]
	if e == nil {
		race.Acquire(unsafe.Pointer(m))
		return nil, false
	}
	race.Acquire(unsafe.Pointer(e))
	return e.value, true
}

func (m *Map) put(key, value any) {
	if m.entries == nil {
		m.entries = map[any]*entry{}
	}
	if m.filled == 0 {
		m.filled = 1
		race.ChangeLock(&m.filled)
	}
	e := &entry{value}
	m.entries[key] = e
	race.Release(unsafe.Pointer(e))
}

func (m *Map) remove(key any) {
	if delete(m.entries, key); len(m.entries) == 0 {
		m.entries = nil
	}
	race.Release(unsafe.Pointer(m))
}

func (m *Map) Load(key any) (value any, ok bool) { return m.find(key) }
func (m *Map) Store(key, value any)              { m.Swap(key, value) }
func (m *Map) Delete(key any)                    { m.LoadAndDelete(key) }

func (m *Map) Swap(key, value any) (previous any, loaded bool) {
	previous, loaded = m.find(key)
	m.put(key, value)
	return previous, loaded
}

func (m *Map) LoadOrStore(key, value any) (actual any, loaded bool) {
	if actual, loaded = m.find(key); loaded {
		return actual, true
	}
	m.put(key, value)
	return value, false
}

func (m *Map) LoadAndDelete(key any) (value any, loaded bool) {
	if value, loaded = m.find(key); loaded {
		m.remove(key)
	}
	return value, loaded
}

func (m *Map) CompareAndSwap(key, old, value any) bool {
	current, ok := m.find(key)
	if ok = ok && current == old; ok {
		m.put(key, value)
	}
	return ok
}

func (m *Map) CompareAndDelete(key, old any) bool {
	current, ok := m.find(key)
	if ok = ok && current == old; ok {
		m.remove(key)
	}
	return ok
}

func (m *Map) Clear() {
	m.enter()
	m.entries = nil
	race.Release(unsafe.Pointer(m))
}

// Range is no snapshot: each key is looked up when its turn comes. It does not visit keys that are added meanwhile,
// which Go may.
func (m *Map) Range(f func(key, value any) bool) {
	m.enter()
	race.Acquire(unsafe.Pointer(m))
	keys := make([]any, 0, len(m.entries))
	// A key that is not equal to itself can be neither looked up nor deleted.
	var lost []*entry
	for key, e := range m.entries {
		if keys = append(keys, key); key != key {
			lost = append(lost, e)
		}
	}
	for i, key := range keys {
		value, ok := m.find(key)
		if key != key {
			race.Acquire(unsafe.Pointer(lost[0]))
			value, ok, lost = lost[0].value, true, lost[1:]
		}
		if ok && !f(key, value) {
			return
		}
		if len(keys) <= 8 || i == len(keys)-1 {
			m.noteAdded(keys)
		}
	}
}

func (m *Map) noteAdded(keys []any) {
	old := 0
	for _, key := range keys {
		if m.entries[key] != nil || key != key {
			old++
		}
	}
	if len(m.entries) > old {
		sched.Assume("sync.Map.Range does not visit the keys that are added while it runs")
	}
}
