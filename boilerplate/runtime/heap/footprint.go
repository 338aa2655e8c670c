package heap

// Place is a thing that a step can read. Objects have every second place from FirstPlace on. The heap's owner gives a
// meaning to those between them, and to those before.
type Place uint32

const FirstPlace Place = 6

func ObjectPlace(id uint32) Place    { return FirstPlace + Place(2*id) }
func OtherPlace(number uint32) Place { return FirstPlace + Place(2*number+1) }

func (p Place) IsObject() bool { return p >= FirstPlace && (p-FirstPlace)%2 == 0 }
func (p Place) IsOther() bool  { return p >= FirstPlace && (p-FirstPlace)%2 == 1 }

// Number undoes ObjectPlace and OtherPlace.
func (p Place) Number() uint32 { return uint32(p-FirstPlace) / 2 }

// footprint is what a step has read. A private object has no place: it goes with its goroutine.
type footprint struct {
	// tracking is the flag unread while a step is being watched, shared while it is logged, and otherwise 0.
	tracking uint32
	// places are in the order in which they were first read, so each depends only on what is at those before it.
	places []Place
	// renumbered says that the step has collected garbage.
	renumbered bool
}

func (h *Heap) IsTracking() bool { return h.tracking == unread }

// NoteRead adds a place that is not an object's to the footprint.
func (h *Heap) NoteRead(place Place) { h.places = append(h.places, place) }
