package machine

import (
	"slices"

	"go2pins/heap"
)

// Mounter lets package collapse put a machine together from components, and take it apart after a step. It is not for
// code that runs within a step.
type Mounter struct {
	heap.Mounter
	m *Machine
}

// NewMounter takes a function that mounts in full every goroutine that has only been sketched.
func NewMounter(m *Machine, fillSketches func()) Mounter {
	m.fillSketches = fillSketches
	m.evaluator.isVisited = true // it is no part of a state
	return Mounter{heap.NewMounter(&m.codec), m}
}

// DecodeRegisters reads the start of an encoded goroutine.
func DecodeRegisters(words []uint64) (r Registers) {
	r.decode(words)
	return r
}

// Answers says which questions of the census are true of a goroutine.
func (r *Registers) Answers() (occupied, selecting, parked, sleeping bool) {
	return r.op != opNone, r.op == opSelect, r.op == opSelect && r.rank != 0, r.op == opSleep
}

// KeepSlots drops the slots from count on.
func (t Mounter) KeepSlots(count int) {
	t.m.goroutines = t.m.goroutines[:min(len(t.m.goroutines), count)]
}

// AddSlot returns a slot that has yet to be mounted.
func (t Mounter) AddSlot() int { return t.m.appendGoroutine().slot }

func (t Mounter) SetLive(count int) { t.m.live = count }

// Sketch mounts no more of a goroutine than Moves needs.
func (t Mounter) Sketch(slot int, r *Registers, component uint32) {
	g := t.m.goroutines[slot]
	g.Registers, g.component, g.isSketch = *r, component, true
}

func (t Mounter) IsSketch(slot int) bool { return t.m.goroutines[slot].isSketch }

// MountGoroutine frees the slot if there are no words, and otherwise returns those that follow the goroutine.
func (t Mounter) MountGoroutine(slot int, words []uint64, component uint32) (rest []uint64) {
	g := t.m.goroutines[slot]
	if words == nil {
		g.Registers, g.stack = Registers{}, g.stack[:0]
	} else {
		rest = g.decode(words)
	}
	g.component, g.hasRun, g.isSketch = component, false, false
	return rest
}

func (t Mounter) MountRecords(r Records) { t.m.loadRecords(r) }

// Track starts the footprint of a step.
func (t Mounter) Track(census Census) {
	m := t.m
	m.census, m.visited, m.asked, m.reordered = census, m.visited[:0], [heap.FirstPlace]bool{}, false
	t.Mounter.Track()
}

// Changed appends the slots of the goroutines that the step has changed.
func (t Mounter) Changed(slots []int) []int {
	for _, g := range t.m.visited {
		if g.hasRun || g.Registers != g.before || t.m.reordered {
			slots = append(slots, g.slot)
		}
	}
	return slots
}

// Rewind puts the goroutines back in their slots after a step. What Changed then lists must be mounted again.
func (t Mounter) Rewind() {
	m := t.m
	if m.reordered {
		all := m.goroutines[:cap(m.goroutines)]
		for _, g := range slices.Clone(all) {
			if g != nil {
				all[g.home], g.slot = g, g.home
			}
		}
	}
	for _, g := range m.visited {
		g.isVisited = false
	}
	m.ready = m.ready[:0]
	t.Mounter.Rewind()
}

// RestoreSlots undoes a change of the number of slots.
func (t Mounter) RestoreSlots(count int) { t.m.goroutines = t.m.goroutines[:count] }

func (t Mounter) IsFree(slot int) bool { return t.m.goroutines[slot].op == opNone }

// EncodeGoroutine leaves the pointers pending, as EncodeObject does.
func (t Mounter) EncodeGoroutine(out []uint64, slot int) []uint64 {
	return t.m.encodeGoroutine(out, t.m.goroutines[slot])
}

func (t Mounter) EncodeRecords(out []uint64) Records { return t.m.encodeRecords(out) }

// SortKey orders goroutines under symmetry.
func (t Mounter) SortKey(slot int) uint64 { return t.m.sortKey(t.m.goroutines[slot]) }

// WaitsOnPrivate reports that a sketch of the goroutine would not do for Moves.
func (t Mounter) WaitsOnPrivate(slot int) bool {
	g := t.m.goroutines[slot]
	return g.a != 0 && !t.m.IsShared(g.a)
}
