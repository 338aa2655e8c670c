// Package tables has the forms of table that the exporter turns into data, and some that it must leave as code.
package tables

type Span struct {
	Low       uint8
	High      uint32
	Step, Tag int16
}

const seven = 7

var (
	Counted = [...]uint16{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0xa, 0o13, 014, 1_3, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 40: 0xffff, 0x1234}
	Wide    = [50]uint64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 0xfedcba9876543210}
	Spans   = [...]Span{{1, 2, 3, 4}, {Tag: 5, High: 0x10000}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {Low: 9}}
	Named   = [...]int{0, 1, 2, 3, 4, 5, 6, seven, -8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31}
	Floats  = [...]float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31}
)

type Pages struct{ Spans []Span }

var (
	Nested  = &Pages{Spans: []Span{{1, 2, 3, 4}, 3: {5, 6, 7, 8}}}
	ByName  = map[string][]byte{"a": []byte{1, 2, 3, 4, 5, 6}, "b": {1, 2, 3, 4, 5, 7}}
	Pointed = &[]int{1, 2, 3, 4, 5, 6}
	Fresh   = func() []int { return []int{1, 2, 3, 4, 5, 6} }
)

var Derived = Counted[41] + 1

func init() { Wide[49] = Wide[30] + 1 }
