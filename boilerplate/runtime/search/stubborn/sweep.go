package stubborn

import (
	"go2pins/machine"
	"math/bits"
	"slices"
)

// sweep is a future on its way back over an edge. It has a column of bits for each predecessor, where a future has a
// row for each entry, so that an event costs a word for every 64 entries.
type sweep struct {
	accesses
	prospects
	columns []column
	// heads start the chains of columns, and count from 1.
	heads []int32
	// bits has height words for each column.
	bits   []uint64
	height int
	// hasRepeats says that some entries may stand for others.
	hasRepeats bool

	order       []int32
	alive, rows []uint64
}

type column struct {
	predecessor
	next    int32
	isTaken bool
}

// load takes the old numbers for those of f's state, and makes room for so many more entries and columns.
func (s *sweep) load(f *stored, old *numbering, room int) {
	s.entries, s.hasRepeats = append(s.entries[:0], f.entries...), false
	for i := range s.entries {
		e := &s.entries[i]
		e.Object, e.owner = old.ofObject(e.Object), old.ofGoroutine(e.owner)
	}
	s.chain(len(s.entries) + room)
	s.height, s.columns, s.bits = (len(s.entries)+room)/64+1, s.columns[:0], s.bits[:0]
	zeroed(&s.heads, 16<<bits.Len(uint(len(f.predecessors)+room)/16))
	for _, q := range f.predecessors {
		if q.object = old.ofObject(q.object); q.kind == aGoroutine {
			q.index = uint32(old.ofGoroutine(int32(q.index)))
		}
		s.appendColumn(q)
	}
	var block [64]uint64
	for first := 0; first < len(s.entries); first += 64 {
		count := min(64, len(s.entries)-first)
		for word := 0; 64*word < len(s.columns); word++ {
			for i := range count {
				block[i] = f.rows[(first+i)*f.width+word]
			}
			if transpose(&block, count) {
				for i := range min(64, len(s.columns)-64*word) {
					s.bits[(64*word+i)*s.height+first/64] = block[i]
				}
			}
		}
	}
	s.work += int64(len(f.rows))
	s.prospects = f.prospects.renumbered(old)
}

// transpose takes the words from count on for 0. It reports false, with the block in no particular state, if all are.
func transpose(block *[64]uint64, count int) bool {
	ones := 0
	for _, word := range block[:count] {
		ones += bits.OnesCount64(word)
	}
	if ones == 0 {
		return false
	}
	if ones < 160 {
		var turned [64]uint64
		for i, word := range block[:count] {
			for ; word != 0; word &= word - 1 {
				turned[bits.TrailingZeros64(word)&63] |= 1 << (i & 63)
			}
		}
		*block = turned
		return true
	}
	clear(block[count:])
	for span, mask := 32, uint64(1<<32-1); span > 0; span, mask = span/2, mask^mask<<(span/2) {
		for i := 0; i < 64; i = (i + span + 1) &^ span {
			swapped := (block[i]>>(span&63) ^ block[(i+span)&63]) & mask
			block[i] ^= swapped << (span & 63)
			block[(i+span)&63] ^= swapped
		}
	}
	return true
}

// head is the same for all positions in a channel, which change.
func (s *sweep) head(q predecessor) *int32 {
	key := q.object
	if q.kind < aValue {
		key += q.index * 0x85ebca6b
	}
	return &s.heads[int(key*0x9e3779b1>>8)&(len(s.heads)-1)]
}

func (s *sweep) appendColumn(q predecessor) int {
	first := s.head(q)
	s.columns = append(s.columns, column{predecessor: q, next: *first})
	*first = int32(len(s.columns))
	s.bits = slices.Grow(s.bits, s.height)[:len(s.bits)+s.height]
	clear(s.bits[len(s.bits)-s.height:])
	return len(s.columns) - 1
}

// find returns the column of a predecessor, or -1.
func (s *sweep) find(q predecessor) int {
	for link := s.head(q); *link != 0; {
		if c := &s.columns[*link-1]; c.predecessor == q {
			return int(*link - 1)
		} else if c.kind == unused {
			*link = c.next
		} else {
			link = &c.next
		}
	}
	return -1
}

func (s *sweep) columnOf(q predecessor) int {
	if at := s.find(q); at >= 0 {
		return at
	}
	return s.appendColumn(q)
}

func (s *sweep) words(at int) []uint64 { return s.bits[at*s.height:][:(len(s.entries)+63)/64] }

func (s *sweep) has(i, at int) bool { return at >= 0 && s.bits[at*s.height+i/64]>>(i%64)&1 != 0 }

// precede makes earlier a predecessor of all that later is one of.
func (s *sweep) precede(earlier, later predecessor) {
	if from := s.find(later); from >= 0 {
		to := s.words(s.columnOf(earlier))
		for i, word := range s.words(from) {
			to[i] |= word
		}
		s.work += int64(len(to) / 4)
	}
}

func (s *sweep) forget(q predecessor) {
	if at := s.find(q); at >= 0 {
		s.columns[at].kind = unused
	}
}

// addNext enters an access that a goroutine makes before it waits for any other.
func (s *sweep) addNext(c *machine.Contact, owner int32) {
	at := s.columnOf(goroutine(owner))
	for _, found := range s.overlapping(c) {
		i, e := int(found), &s.entries[found]
		e.isDropped = covers(c, &e.Contact) && s.has(i, at)
	}
	s.bits[at*s.height+len(s.entries)/64] |= 1 << (len(s.entries) % 64)
	s.push(*c, owner)
}

// drain adds to a future all but what is about the objects that isPrivate, and reports whether that has added anything.
func (s *sweep) drain(f *future, isPrivate func(object uint32) bool) (isNew bool) {
	alive := zeroed(&s.alive, (len(s.entries)+63)/64)
	for i := range s.entries {
		if e := &s.entries[i]; !e.isDropped && !isPrivate(e.Object) {
			alive[i/64] |= 1 << (i % 64)
		}
	}
	order := s.order[:0]
	for _, q := range f.predecessors {
		at := s.find(q)
		if order = append(order, int32(at)); at >= 0 {
			s.columns[at].isTaken = true
		}
	}
	for at, c := range s.columns {
		if c.kind != unused && !c.isTaken && !isPrivate(c.object) && intersects(alive, s.words(at)) {
			order, f.predecessors = append(order, int32(at)), append(f.predecessors, c.predecessor)
		}
	}
	s.order = order
	f.widen()
	isPlain := len(f.entries) == 0 && !s.hasRepeats
	if isPlain {
		f.chain(len(s.entries))
	}
	for word, living := range alive {
		rows := s.rowsOf(word, living, f.width)
		for ; living != 0; living &= living - 1 {
			i := bits.TrailingZeros64(living)
			if e, row := &s.entries[64*word+i], rows[i*f.width:][:f.width]; isPlain {
				f.push(e.Contact, e.owner)
				f.rows, isNew = append(f.rows, row...), true
			} else if f.add(&e.Contact, e.owner, row) {
				isNew = true
			}
		}
	}
	s.work += int64(len(s.entries) * f.width)
	return f.prospects.merge(s.prospects) || isNew
}

// rowsOf returns the rows of the living ones among 64 entries, with the columns in order.
func (s *sweep) rowsOf(word int, living uint64, width int) []uint64 {
	rows := slices.Grow(s.rows[:0], 64*width)[:64*width]
	s.rows = rows
	var block [64]uint64
	for part := range width {
		order := s.order[min(64*part, len(s.order)):min(64*part+64, len(s.order))]
		for i, at := range order {
			if block[i] = 0; at >= 0 {
				block[i] = s.bits[int(at)*s.height+word] & living
			}
		}
		if !transpose(&block, len(order)) {
			clear(block[:])
		}
		for i := range bits.Len64(living) {
			rows[i*width+part] = block[i]
		}
	}
	return rows
}
