// Package varint codes the numbers in the graph's records and in frontier chunks.
package varint

import (
	"encoding/binary"
	"math/bits"
)

// A varint has seven bits a byte, like those of encoding/binary. But its length comes first, in unary, so that neither
// writing nor reading has a branch to mispredict. Both handle eight bytes at once, so a buffer needs varintSlack to spare.
const Slack = 8

func Append(data []byte, value uint32) []byte {
	size := uint(bits.Len32(value|1)+6) / 7
	return binary.LittleEndian.AppendUint64(data, (uint64(value)<<1|1)<<((size-1)&7))[:len(data)+int(size)]
}

// varintAt also returns where the next one starts.
func At(data []byte, at int) (uint32, int) {
	word := binary.LittleEndian.Uint64(data[at : at+Slack])
	size := uint(bits.TrailingZeros64(word)+1) & 7
	return uint32(word >> size & (1<<(7*size) - 1)), at + int(size)
}
