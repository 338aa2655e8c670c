package heap

import "go2pins/program"

// In place of a footprint, a heap can log every use of a shared object, with whether it was for writing.

func (h *Heap) StartLog() { h.footprint = footprint{shared, h.places[:0], false} }

// EndLog reports whether the objects have kept their numbers.
func (h *Heap) EndLog() bool {
	h.tracking = 0
	return !h.renumbered
}

// PauseLog is for a use that the caller knows more about.
func (h *Heap) PauseLog()  { h.tracking = 0 }
func (h *Heap) ResumeLog() { h.tracking = shared }

// TakeLog empties the log. A write is in it as the place after its object's.
func (h *Heap) TakeLog(visit func(object program.Ptr, written bool)) {
	for i, place := range h.places {
		if i == 0 || place != h.places[i-1] {
			visit(program.PointerTo(place.Number()), place.IsOther())
		}
	}
	h.places = h.places[:0]
}
