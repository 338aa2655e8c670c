package varint

import (
	"math"
	"testing"
)

func TestVarintsOfEveryLength(t *testing.T) {
	for value, size := range map[uint32]int{0: 1, 127: 1, 128: 2, 1<<14 - 1: 2, 1 << 14: 3, 1 << 21: 4, 1<<28 - 1: 4, 1 << 28: 5, math.MaxUint32: 5} {
		data := Append(Append(nil, value), math.MaxUint32)
		if got, end := At(data, 0); got != value || end != size {
			t.Errorf("%d came back as %d in %d bytes, want %d bytes", value, got, end, size)
		}
	}
}
