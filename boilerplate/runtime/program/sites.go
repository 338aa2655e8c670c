package program

import (
	"encoding/binary"
	"slices"
)

// unpackSites makes a site of each row of Places. Until then, Sites has only what many sites have in common. JSON would
// take longer to decode than most searches take. A row is a number in Sites, then function, file, line, column, the
// length of Live, and Live.
func (p *Program) unpackSites() {
	numbers := make([]uint32, len(p.Places)/4)
	for i := range numbers {
		numbers[i] = binary.LittleEndian.Uint32(p.Places[4*i:])
	}
	const columns = 6
	count := 0
	for at := 0; at < len(numbers); at += columns + int(numbers[at+columns-1]) {
		count++
	}
	kinds := p.Sites
	p.Sites, p.Places = make([]Site, count), nil
	var words, pointers []uint32
	for i := range p.Sites {
		site, end := &p.Sites[i], columns+numbers[columns-1]
		*site = kinds[numbers[0]]
		site.Function, site.File, site.Line, site.Column = int(numbers[1]), int(numbers[2]), int(numbers[3]), int(numbers[4])
		site.Live, numbers = numbers[columns:end:end], numbers[end:]
		for pair := range slices.Chunk(site.Live, 2) {
			t := p.Types[pair[1]]
			for _, offset := range t.pointers {
				pointers = append(pointers, uint32(len(words))+offset/8)
			}
			for word := range Words(t.Size) {
				words = append(words, pair[0]+word)
			}
		}
		site.Words, site.Pointers = cutOff(&words), cutOff(&pointers)
	}
}

// cutOff takes all that a buffer holds, and leaves it with room, so that many short lists share an allocation.
func cutOff(buffer *[]uint32) []uint32 {
	taken := slices.Clip(*buffer)
	if *buffer = (*buffer)[len(taken):]; cap(*buffer) < 64 {
		*buffer = make([]uint32, 0, 4096)
	}
	return taken
}
