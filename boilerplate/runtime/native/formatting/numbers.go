package formatting

import (
	"errors"
	"strconv"
)

// The parsers of strconv, with the text of the cause in place of an error.

func causeOf(m *Machine, err error) Str {
	if err == nil {
		return Str{}
	}
	return m.NewString(errors.Unwrap(err).Error())
}

func ParseInt(m *Machine, s Str, base, bits int) (int64, Str) {
	n, err := strconv.ParseInt(m.String(s), base, bits)
	return n, causeOf(m, err)
}

func ParseUint(m *Machine, s Str, base, bits int) (uint64, Str) {
	n, err := strconv.ParseUint(m.String(s), base, bits)
	return n, causeOf(m, err)
}

func ParseFloat(m *Machine, s Str, bits int) (float64, Str) {
	f, err := strconv.ParseFloat(m.String(s), bits)
	return f, causeOf(m, err)
}
