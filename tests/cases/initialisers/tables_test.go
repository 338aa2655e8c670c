package initialisers

import (
	"testing"

	"example.com/lib/tables"
)

// want: verified
func TestTables(t *testing.T) {
	if c := tables.Counted; len(c) != 42 || c[11] != 11 || c[12] != 12 || c[13] != 13 || c[31] != 0 || c[40] != 0xffff || tables.Derived != 0x1235 {
		t.Error(c, tables.Derived)
	}
	if w := tables.Wide; w[31] != 0xfedcba9876543210 || w[32] != 0 || w[49] != 31 {
		t.Error(w)
	}
	if s := tables.Spans; s[0] != (tables.Span{Low: 1, High: 2, Step: 3, Tag: 4}) || s[1] != (tables.Span{High: 0x10000, Tag: 5}) || s[31].Low != 9 {
		t.Error(s)
	}
	if s := tables.Nested.Spans; cap(s) != 4 || s[3].Tag != 8 || s[2].Tag != 0 || tables.ByName["a"][5] != 6 || tables.ByName["b"][5] != 7 {
		t.Error(s, tables.ByName)
	}
	if tables.Fresh()[0] = 9; tables.Fresh()[0] != 1 || (*tables.Pointed)[5] != 6 {
		t.Error(tables.Fresh(), tables.Pointed)
	}
	if tables.Named[7] != 7 || tables.Named[8] != -8 || tables.Floats[31] != 31 {
		t.Error(tables.Named, tables.Floats)
	}
}
