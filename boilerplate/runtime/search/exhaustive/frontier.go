package exhaustive

import (
	"go2pins/collapse"
	"go2pins/graph"
	"go2pins/varint"
)

// A chunk carries states from one level to the next. Those of a chunk are near relatives, so each is written as the
// edits that lead to it from the one before, and the first as those from nothing. All is varints: the distance from the
// node before, the number of edits, and each edit's place and component.
type chunk []byte

// The first chunks of a level are small, so that a narrow level is shared out too.
const (
	fewestInChunk = 8
	mostInChunk   = 512
)

// packer writes the successors of the states that a worker expands.
type packer struct {
	chunks []chunk
	open   chunk
	// inOpen and inLevel count states.
	inOpen, inLevel int
	// bytes counts those of all chunks that it has closed.
	bytes  int64
	last   graph.Node
	places []packedPlace
	// used lists the places that have ever had a component; stale, those at which parent and written may differ.
	used, stale []collapse.Place
	turn        uint32
	edits       []collapse.Edit
}

type packedPlace struct {
	// parent is the component in the state whose successors are being added, and written that in the last state written.
	parent, written collapse.ComponentID
	// turn is that of the last list of edits that had the place.
	turn            uint32
	isUsed, isStale bool
}

func (p *packer) at(place collapse.Place) *packedPlace {
	if int(place) >= len(p.places) || !p.places[place].isUsed {
		p.use(place)
	}
	return &p.places[place]
}

func (p *packer) use(place collapse.Place) {
	p.places = append(p.places, make([]packedPlace, max(int(place)+1-len(p.places), 0))...)
	p.places[place].isUsed, p.used = true, append(p.used, place)
}

func (p *packer) makeStale(place collapse.Place, at *packedPlace) {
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
func (p *packer) follow(edits []collapse.Edit) {
	for _, edit := range edits {
		at := p.at(edit.Place)
		at.parent = edit.Component
		p.makeStale(edit.Place, at)
	}
}

// towards turns the edits that lead to a state from nothing into those that lead to it from the parent.
func (p *packer) towards(whole []collapse.Edit) []collapse.Edit {
	p.nextTurn()
	edits := whole[:0]
	for _, edit := range whole {
		at := p.at(edit.Place)
		if at.turn = p.turn; at.parent != edit.Component {
			edits = append(edits, edit)
		}
	}
	for _, place := range p.used {
		if at := &p.places[place]; at.turn != p.turn && at.parent != 0 {
			edits = append(edits, collapse.Edit{Place: place})
		}
	}
	return edits
}

// add writes the state to which edits lead from the parent.
func (p *packer) add(n graph.Node, edits []collapse.Edit) {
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
		if at.turn = p.turn; at.written != edit.Component {
			at.written, out = edit.Component, append(out, edit)
		}
	}
	for _, place := range p.stale {
		at := &p.places[place]
		if at.isStale = false; at.turn != p.turn && at.written != at.parent {
			at.written, out = at.parent, append(out, collapse.Edit{Place: place, Component: at.parent})
		}
	}
	p.stale, p.edits = p.stale[:0], out
	for _, edit := range edits {
		p.makeStale(edit.Place, &p.places[edit.Place])
	}
	data := varint.Append(varint.Append(p.open, n-p.last), uint32(len(out)))
	for _, edit := range out {
		data = varint.Append(varint.Append(data, uint32(edit.Place)), uint32(edit.Component))
	}
	p.open, p.last, p.inOpen, p.inLevel = data, n, p.inOpen+1, p.inLevel+1
	if p.inOpen >= min(max(p.inLevel/8, fewestInChunk), mostInChunk) {
		p.close()
	}
}

func (p *packer) close() {
	if p.inOpen > 0 {
		closed := append(make(chunk, 0, len(p.open)+varint.Slack), p.open...)
		p.chunks, p.bytes = append(p.chunks, closed), p.bytes+int64(cap(closed))
		p.open, p.inOpen, p.last = p.open[:0], 0, 0
	}
}

// deliver moves the chunks of a level to a list.
func (p *packer) deliver(to []chunk) []chunk {
	p.close()
	to = append(to, p.chunks...)
	clear(p.chunks)
	p.chunks, p.inLevel = p.chunks[:0], 0
	return to
}

// unpacker empties one chunk.
type unpacker struct {
	data chunk
	at   int
	last graph.Node
}

func unpack(p chunk) unpacker { return unpacker{data: p} }

func (u *unpacker) isEmpty() bool { return u.at == len(u.data) }

// state appends the edits of the next state.
func (u *unpacker) state(edits []collapse.Edit) (graph.Node, []collapse.Edit) {
	data := u.data
	distance, at := varint.At(data, u.at)
	count, at := varint.At(data, at)
	for range count {
		place, next := varint.At(data, at)
		part, next := varint.At(data, next)
		edits, at = append(edits, collapse.Edit{Place: collapse.Place(place), Component: collapse.ComponentID(part)}), next
	}
	u.at, u.last = at, u.last+distance
	return u.last, edits
}
