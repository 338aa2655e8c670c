package ltsmin

// A position is a vector of a fixed number of slots; plugin.c has the same numbers. The model's state, whose size
// varies, is cut into pieces, and each slot holds one more than the number of a piece in LTSmin's chunk table. Pieces
// recur in many states, so the table, which pins2lts-dist keeps on one rank, stays small beside the vectors.
const (
	goalSlot = iota
	automatonSlot
	counterSlot
	// heightSlot counts how often the numbers of the pieces were too many for the slots, and so were cut up in turn.
	heightSlot
	firstPiece
	vectorLength = 32
)

type vector [vectorLength]int32

// chunks is a table that numbers pieces alike for all workers.
type chunks interface {
	put(piece []uint64) int32
	// get's result is valid until the next call of either method.
	get(number int32) []uint64
}

const (
	shortestPiece = 4
	longestPiece  = 64
)

// pieceLength ends a piece by its content and not by its offset, so that a frame or object that grows changes only
// its own piece.
func pieceLength(words []uint64) int {
	end := min(len(words), longestPiece)
	for i := shortestPiece; i < end; i++ {
		if ((words[i-1]+1)*0x9e3779b97f4a7c15+words[i-2]*0xc2b2ae3d27d4eb4f)>>61 == 0 {
			return i
		}
	}
	return end
}

func (c control) encode() (v vector) {
	v[automatonSlot], v[counterSlot] = 2*c.automaton, c.counter
	if c.ended {
		v[automatonSlot]++
	}
	if c.goal {
		v[goalSlot] = 1
	}
	return v
}

func (v *vector) control() control {
	return control{goal: v[goalSlot] != 0, ended: v[automatonSlot]%2 != 0, automaton: v[automatonSlot] / 2, counter: v[counterSlot]}
}

// codec turns positions into vectors and back.
type codec struct {
	table            chunks
	numbers, decoded [2][]uint64
}

func (c *codec) encode(p position) vector {
	v := p.control.encode()
	for words := p.state; ; v[heightSlot]++ {
		numbers := c.numbers[v[heightSlot]%2][:0]
		for len(words) > 0 {
			length := pieceLength(words)
			numbers, words = append(numbers, uint64(c.table.put(words[:length])+1)), words[length:]
		}
		c.numbers[v[heightSlot]%2], words = numbers, numbers
		if len(numbers) <= vectorLength-firstPiece {
			for i, number := range numbers {
				v[firstPiece+i] = int32(number)
			}
			return v
		}
	}
}

// decode's result is valid until its next call.
func (c *codec) decode(v *vector) position {
	words, spare := c.decoded[0][:0], c.decoded[1]
	for _, number := range v[firstPiece:] {
		if number != 0 {
			words = append(words, uint64(number))
		}
	}
	for range v[heightSlot] + 1 {
		spare = spare[:0]
		for _, number := range words {
			spare = append(spare, c.table.get(int32(number)-1)...)
		}
		words, spare = spare, words
	}
	c.decoded = [2][]uint64{words, spare}
	return position{words, v.control()}
}
