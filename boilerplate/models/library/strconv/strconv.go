// Package strconv runs natively what takes a slice or returns an error, and so is no black box by itself.
// Transpiled, it would be ten thousand lines.
package strconv

import (
	"errors"
	"strconv"
)

const native = "a primitive runs only inside a model"

func AppendInt(b []byte, n int64, base int) []byte { return append(b, strconv.FormatInt(n, base)...) }
func AppendUint(b []byte, n uint64, base int) []byte {
	return append(b, strconv.FormatUint(n, base)...)
}
func AppendQuote(b []byte, s string) []byte { return append(b, strconv.Quote(s)...) }

func AppendFloat(b []byte, f float64, format byte, precision, bits int) []byte {
	return append(b, strconv.FormatFloat(f, format, precision, bits)...)
}

//go2pins:native native/formatting.ParseInt nogo
func parseInt(s string, base, bits int) (n int64, problem string) { panic(native) }

//go2pins:native native/formatting.ParseUint nogo
func parseUint(s string, base, bits int) (n uint64, problem string) { panic(native) }

//go2pins:native native/formatting.ParseFloat nogo
func parseFloat(s string, bits int) (f float64, problem string) { panic(native) }

func failure(function, s, problem string) error {
	var cause error
	switch problem {
	case "":
		return nil
	case "invalid syntax":
		cause = strconv.ErrSyntax
	case "value out of range":
		cause = strconv.ErrRange
	default:
		cause = errors.New(problem)
	}
	return &strconv.NumError{Func: function, Num: s, Err: cause}
}

func Atoi(s string) (int, error) {
	n, problem := parseInt(s, 10, 0)
	return int(n), failure("Atoi", s, problem)
}

func ParseInt(s string, base, bits int) (int64, error) {
	n, problem := parseInt(s, base, bits)
	return n, failure("ParseInt", s, problem)
}

func ParseUint(s string, base, bits int) (uint64, error) {
	n, problem := parseUint(s, base, bits)
	return n, failure("ParseUint", s, problem)
}

func ParseFloat(s string, bits int) (float64, error) {
	f, problem := parseFloat(s, bits)
	return f, failure("ParseFloat", s, problem)
}
