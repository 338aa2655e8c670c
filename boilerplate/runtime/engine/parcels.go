package engine

import "go2pins/machine"

// A parcel carries states from one level to the next. Those of a parcel are near relatives, so each is written as the
// edits that lead to it from the one before, and the first as those from nothing. All is varints: the distance from the
// node before, the number of edits, and each edit's place and part.
type parcel []byte

// The first parcels of a level are small, so that a narrow level is shared out too.
const (
	fewestInParcel = 8
	mostInParcel   = 512
)

// packer writes the successors of the states that a worker expands.
type packer struct {
	parcels []parcel
	open    parcel
	// inOpen and inLevel count states.
	inOpen, inLevel int
	// bytes counts those of all parcels that it has closed.
	bytes  int64
	last   node
	places []packedPlace
	// used lists the places that have ever had a part; stale, those at which parent and written may differ.
	used, stale []machine.Place
	turn        uint32
	edits       []machine.Edit
}

type packedPlace struct {
	// parent is the part in the state whose successors are being added, and written that in the last state written.
	parent, written machine.PartID
	// turn is that of the last list of edits that had the place.
	turn            uint32
	isUsed, isStale bool
}

func (p *packer) at(place machine.Place) *packedPlace {
	if int(place) >= len(p.places) || !p.places[place].isUsed {
		p.use(place)
	}
	return &p.places[place]
}

func (p *packer) use(place machine.Place) {
	p.places = append(p.places, make([]packedPlace, max(int(place)+1-len(p.places), 0))...)
	p.places[place].isUsed, p.used = true, append(p.used, place)
}

func (p *packer) makeStale(place machine.Place, at *packedPlace) {
	if !at.isStale {
		at.isStale, p.stale = true, append(p.stale, place)
	}
}

func (p *packer) nextTurn() {
	if p.turn++; p.turn == 0 {
		for i := range p.places {
			p.places[i].turn = 0
		}
		p.turn++
	}
}

// follow goes on to another parent.
func (p *packer) follow(edits []machine.Edit) {
	for _, edit := range edits {
		at := p.at(edit.Place)
		at.parent = edit.Part
		p.makeStale(edit.Place, at)
	}
}

// towards turns the edits that lead to a state from nothing into those that lead to it from the parent.
func (p *packer) towards(whole []machine.Edit) []machine.Edit {
	p.nextTurn()
	edits := whole[:0]
	for _, edit := range whole {
		at := p.at(edit.Place)
		if at.turn = p.turn; at.parent != edit.Part {
			edits = append(edits, edit)
		}
	}
	for _, place := range p.used {
		if at := &p.places[place]; at.turn != p.turn && at.parent != 0 {
			edits = append(edits, machine.Edit{Place: place})
		}
	}
	return edits
}

// add writes the state to which edits lead from the parent.
func (p *packer) add(n node, edits []machine.Edit) {
	if p.inOpen == 0 {
		for _, place := range p.used {
			p.places[place].written = 0
			p.makeStale(place, &p.places[place])
		}
	}
	p.nextTurn()
	out := p.edits[:0]
	for _, edit := range edits {
		at := p.at(edit.Place)
		if at.turn = p.turn; at.written != edit.Part {
			at.written, out = edit.Part, append(out, edit)
		}
	}
	for _, place := range p.stale {
		at := &p.places[place]
		if at.isStale = false; at.turn != p.turn && at.written != at.parent {
			at.written, out = at.parent, append(out, machine.Edit{Place: place, Part: at.parent})
		}
	}
	p.stale, p.edits = p.stale[:0], out
	for _, edit := range edits {
		p.makeStale(edit.Place, &p.places[edit.Place])
	}
	data := appendVarint(appendVarint(p.open, n-p.last), uint32(len(out)))
	for _, edit := range out {
		data = appendVarint(appendVarint(data, uint32(edit.Place)), uint32(edit.Part))
	}
	p.open, p.last, p.inOpen, p.inLevel = data, n, p.inOpen+1, p.inLevel+1
	if p.inOpen >= min(max(p.inLevel/8, fewestInParcel), mostInParcel) {
		p.close()
	}
}

func (p *packer) close() {
	if p.inOpen > 0 {
		closed := append(make(parcel, 0, len(p.open)+varintSlack), p.open...)
		p.parcels, p.bytes = append(p.parcels, closed), p.bytes+int64(cap(closed))
		p.open, p.inOpen, p.last = p.open[:0], 0, 0
	}
}

// deliver moves the parcels of a level to a list.
func (p *packer) deliver(to []parcel) []parcel {
	p.close()
	to = append(to, p.parcels...)
	clear(p.parcels)
	p.parcels, p.inLevel = p.parcels[:0], 0
	return to
}

// unpacker empties one parcel.
type unpacker struct {
	data parcel
	at   int
	last node
}

func unpack(p parcel) unpacker { return unpacker{data: p} }

func (u *unpacker) isEmpty() bool { return u.at == len(u.data) }

// state appends the edits of the next state.
func (u *unpacker) state(edits []machine.Edit) (node, []machine.Edit) {
	data := u.data
	distance, at := varintAt(data, u.at)
	count, at := varintAt(data, at)
	for range count {
		place, next := varintAt(data, at)
		part, next := varintAt(data, next)
		edits, at = append(edits, machine.Edit{Place: machine.Place(place), Part: machine.PartID(part)}), next
	}
	u.at, u.last = at, u.last+distance
	return u.last, edits
}
