package ltsmin

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

type memoryChunks struct {
	numbers map[string]int32
	pieces  [][]uint64
}

func (t *memoryChunks) put(piece []uint64) int32 {
	name := fmt.Sprint(piece)
	if _, ok := t.numbers[name]; !ok {
		t.numbers[name], t.pieces = int32(len(t.pieces)), append(t.pieces, slices.Clone(piece))
	}
	return t.numbers[name]
}

func (t *memoryChunks) get(number int32) []uint64 { return t.pieces[number] }

func randomWords(count int) []uint64 {
	random, words := rand.New(rand.NewPCG(1, 2)), make([]uint64, count)
	for i := range words {
		words[i] = random.Uint64N(50)
	}
	return words
}

func TestPositionsSurviveEncoding(t *testing.T) {
	c := codec{table: &memoryChunks{numbers: map[string]int32{}}}
	for _, size := range []int{0, 1, 5, 300, 5_000, 100_000, 7} {
		for _, state := range [][]uint64{randomWords(size), make([]uint64, size)} {
			p := position{state, control{ended: size%2 == 1, automaton: 3, counter: int32(size)}}
			v := c.encode(p)
			if back := c.decode(&v); back.control != p.control || !slices.Equal(back.state, state) {
				t.Errorf("a position of %d words came back changed", size)
			}
		}
	}
}

func TestAnInsertionLeavesMostPiecesAsTheyAre(t *testing.T) {
	table := &memoryChunks{numbers: map[string]int32{}}
	c, state := codec{table: table}, randomWords(200)
	c.encode(position{state: state})
	before := len(table.pieces)
	c.encode(position{state: slices.Insert(state, 20, 77)})
	if added := len(table.pieces) - before; before < 10 || added > 3 {
		t.Errorf("%d pieces were added to %d", added, before)
	}
}
