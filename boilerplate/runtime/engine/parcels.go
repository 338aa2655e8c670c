package engine

import (
	"sync"
	"sync/atomic"
)

// A parcel carries states from one level to the next: for each, a word with its node and length, and then its words.
//
// A wide level would take more memory than all else, so past packingStarts the states are packed. Those of a parcel
// are near relatives, so a word is mostly what came after the same two words before. Each 64 words are written as a
// word with a bit for those that this guess misses, and then the missed ones.
type parcel struct {
	words  []uint64
	packed bool
}

const (
	smallParcel   = 1 << 11
	largeParcel   = 1 << 14
	packingStarts = 1 << 20
)

// depot lends the memory of parcels, and counts the words that are out.
type depot struct {
	lent         atomic.Int64
	small, large sync.Pool
}

func (d *depot) lend(needed int) parcel {
	p, size, pool := parcel{packed: d.lent.Load() > packingStarts}, smallParcel, &d.small
	if p.packed {
		size, pool = largeParcel, &d.large
	}
	if spare, ok := pool.Get().(*[]uint64); ok && needed <= size {
		p.words = (*spare)[:0]
	} else {
		p.words = make([]uint64, 0, max(needed, size))
	}
	d.lent.Add(int64(cap(p.words)))
	return p
}

func (d *depot) takeBack(words []uint64) {
	switch d.lent.Add(-int64(cap(words))); cap(words) {
	case smallParcel:
		d.small.Put(&words)
	case largeParcel:
		d.large.Put(&words)
	}
}

type guesses [1 << 12]uint64

func nextContext(context, word uint64) uint64 { return context<<32 ^ (word+1)*0x9e3779b97f4a7c15>>32 }

func (g *guesses) at(context uint64) *uint64 { return &g[context*0xd6e8feb86659fd93>>52] }

// packer fills parcels.
type packer struct {
	parcels []parcel
	guesses guesses
}

func (p *packer) add(d *depot, n node, state []uint64) {
	needed := 2 + len(state) + len(state)/64
	if last := len(p.parcels) - 1; last < 0 || len(p.parcels[last].words)+needed > cap(p.parcels[last].words) {
		if p.parcels = append(p.parcels, d.lend(needed)); p.parcels[last+1].packed {
			clear(p.guesses[:])
		}
	}
	into := &p.parcels[len(p.parcels)-1]
	out := append(into.words, uint64(len(state))<<32|uint64(n))
	if !into.packed {
		into.words = append(out, state...)
		return
	}
	var context uint64
	for end := len(out); len(state) > 0; state = state[min(64, len(state)):] {
		var missed uint64
		out = out[:cap(out)]
		start := end
		end++
		for i, word := range state[:min(64, len(state))] {
			if guess := p.guesses.at(context); *guess != word {
				*guess, out[end] = word, word
				missed, end = missed|1<<i, end+1
			}
			context = nextContext(context, word)
		}
		out[start], out = missed, out[:end]
	}
	into.words = out
}

// unpacker empties one parcel.
type unpacker struct {
	parcel
	rest    []uint64
	buffer  []uint64
	guesses guesses
}

func (u *unpacker) open(p parcel) {
	if u.parcel, u.rest = p, p.words; p.packed {
		clear(u.guesses[:])
	}
}

// next returns a state that is valid until the following call.
func (u *unpacker) next() (node, []uint64) {
	n, length, in := node(u.rest[0]), int(u.rest[0]>>32), u.rest[1:]
	if !u.packed {
		u.rest = in[length:]
		return n, in[:length]
	}
	if cap(u.buffer) < length {
		u.buffer = make([]uint64, 2*length)
	}
	state := u.buffer[:length]
	var context, missed uint64
	for i := range state {
		if i%64 == 0 {
			missed, in = in[0], in[1:]
		}
		guess := u.guesses.at(context)
		if missed&1 != 0 {
			*guess, in = in[0], in[1:]
		}
		state[i], missed = *guess, missed>>1
		context = nextContext(context, state[i])
	}
	u.rest = in
	return n, state
}
