package machine

import (
	"go2pins/program"
	"slices"
)

// Records encode all of a state that is neither an object nor a goroutine: a header with the facts and the counts,
// and so many timers, recent accesses, exclusive ends, bubbles, held locks and address tags. They point to shared objects only.
type Records []uint64

const recordsHeader = 11

const (
	timerRecords = iota
	accessRecords
	endRecords
	bubbleRecords
	holdRecords
	tagRecords
	recordKinds
)

// The first word of every record is a pointer to what it is about, or the number of a bubble.
var recordFormats = [recordKinds]struct {
	words int
	// other is the word of a second pointer, or 0; owner is that which has one more than a slot at ownerShift, or -1.
	other, owner int
}{{timerWords, 3, -1}, {accessWords, 1, 2}, {1, 0, 0}, {bubbleWords, 0, -1}, {holdWords, 0, 1}, {1, 0, -1}}

const ownerShift = 4

func bit(b bool, position int) uint64 {
	if b {
		return 1 << position
	}
	return 0
}

func encodeOwner(g *Goroutine) uint64 {
	if g == nil {
		return 0
	}
	return uint64(g.slot+1) << ownerShift
}

func (m *Machine) decodeOwner(word uint64) *Goroutine {
	if owner := uint32(word) >> ownerShift; owner != 0 {
		return m.goroutines[owner-1]
	}
	return nil
}

func (m *Machine) encodeRecords(out []uint64) []uint64 {
	f := &m.facts
	flags := bit(f.stalled, 8) | bit(f.spawned, 9) | bit(f.started, 10) | bit(f.isTest, 11) | bit(f.isCut, 12) | bit(f.clockRead, 13) |
		bit(f.returned, 14) | bit(f.expired, 15)
	out = append(out, uint64(f.stalls)|flags|uint64(f.ticks)<<16|uint64(f.lastBubble)<<24|uint64(f.reads)<<32, uint64(f.now),
		uint64(len(m.timers))|uint64(len(m.recent))<<32, uint64(len(m.ends))|uint64(len(m.bubbles))<<32, uint64(len(m.holders))|uint64(len(m.tags))<<32,
		uint64(f.delay), uint64(f.lag), uint64(f.age), uint64(f.local), f.spin.seen<<16|uint64(f.spin.since)<<8|uint64(f.work)<<2|bit(f.hurried, 0)|bit(f.spin.mayBeLate, 1), uint64(f.spin.spun))
	out = m.encodeHolds(m.encodeBubbles(m.encodeEnds(m.encodeRecent(m.encodeTimers(out)))))
	for _, p := range m.tags {
		out = append(out, uint64(p))
	}
	return out
}

func (m *Machine) loadRecords(r Records) {
	flag := func(position int) bool { return r[0]>>position&1 != 0 }
	m.facts = facts{spawned: flag(9), started: flag(10), isTest: flag(11), isCut: flag(12), clockFacts: clockFacts{
		stalls: uint8(r[0]), delay: int64(r[5]), stalled: flag(8), clockRead: flag(13), now: int64(r[1]), reads: uint32(r[0] >> 32), lag: int64(r[6]),
		local: Ptr(r[8]), lastBubble: bubbleID(r[0] >> 24),
		work: uint8(r[9]) >> 2, hurried: r[9]&1 != 0, spin: spinWatch{r[9] >> 16, uint8(r[9] >> 8), int64(r[10]), r[9]&2 != 0},
		afterlife: afterlife{returned: flag(14), expired: flag(15), age: int64(r[7]), ticks: uint8(r[0] >> 16)},
	}}
	all := r.sections()
	m.loadTimers(all[timerRecords])
	m.loadRecent(all[accessRecords])
	m.loadEnds(all[endRecords])
	m.loadBubbles(all[bubbleRecords])
	m.loadHolds(all[holdRecords])
	m.tags = m.tags[:0]
	for _, word := range all[tagRecords] {
		m.tags = append(m.tags, Ptr(word))
	}
}

func (r Records) sections() (all [recordKinds][]uint64) {
	rest := r[recordsHeader:]
	for kind := range all {
		size := int(uint32(r[2+kind/2]>>(kind%2*32))) * recordFormats[kind].words
		all[kind], rest = rest[:size], rest[size:]
	}
	return all
}

// Renumber changes the pointers to objects from number base on. One whose new number is 0 becomes nil.
func (r Records) Renumber(base int, to func(uint32) uint32) {
	change := func(word *uint64) {
		if id := uint32(*word >> 32); int(id) >= base {
			if *word = program.WithObject(*word, to(id)); *word>>32 == 0 {
				*word = 0
			}
		}
	}
	for kind, section := range r.sections() {
		for f := &recordFormats[kind]; len(section) > 0; section = section[f.words:] {
			if change(&section[0]); f.other != 0 {
				change(&section[f.other])
			}
		}
	}
}

// MoveOwners takes the new slot for each old one.
func (r Records) MoveOwners(slots []uint32) {
	for kind, section := range r.sections() {
		for f := &recordFormats[kind]; f.owner >= 0 && len(section) > 0; section = section[f.words:] {
			if owner := uint32(section[f.owner]) >> ownerShift; owner != 0 {
				section[f.owner] += uint64(slots[owner-1]+1)<<ownerShift - uint64(owner)<<ownerShift
			}
		}
	}
}

// Tidy drops the records that are about nothing or are repeated, and sorts the others. A tag keeps its position.
func (r Records) Tidy() Records {
	out, sections := r[:recordsHeader], r.sections()
	out[2], out[3], out[4] = 0, 0, 0
	for kind, section := range sections {
		size, start := recordFormats[kind].words, len(out)
		if kind == tagRecords {
			for out = append(out, section...); len(out) > start && out[len(out)-1] == 0; {
				out = out[:len(out)-1]
			}
		} else {
			for sortRecords(section, size); len(section) > 0; section = section[size:] {
				if section[0] != 0 && (len(out) == start || !slices.Equal(section[:size], out[len(out)-size:])) {
					out = append(out, section[:size]...)
				}
			}
		}
		out[2+kind/2] |= uint64((len(out)-start)/size) << (kind % 2 * 32)
	}
	return out
}

// sortRecords is an insertion sort, since the records were in order one step ago.
func sortRecords(all []uint64, size int) {
	for i := size; i < len(all); i += size {
		for j := i; j > 0 && all[j-size] >= all[j] && slices.Compare(all[j-size:j], all[j:j+size]) > 0; j -= size {
			for k := j; k < j+size; k++ {
				all[k], all[k-size] = all[k-size], all[k]
			}
		}
	}
}

// IsBare reports that there is nothing but the facts.
func (r Records) IsBare() bool { return len(r) == recordsHeader }

func (r Records) HasOwners() bool { return r[2]>>32 != 0 || uint32(r[3]) != 0 || uint32(r[4]) != 0 }

// HasRoots reports a timer that starts a function, and so keeps objects alive.
func (r Records) HasRoots() bool {
	for range r.Roots {
		return true
	}
	return false
}

func (r Records) Roots(yield func(Ptr) bool) {
	for t := r[recordsHeader:][:uint32(r[2])*timerWords]; len(t) > 0; t = t[timerWords:] {
		if t[3] != 0 && !(yield(Ptr(t[0])) && yield(Ptr(t[3]))) {
			return
		}
	}
}
