package fmt

import (
	"errors"
	"io"
)

//go2pins:native native/formatting.Scan nogo
func scanInto(how byte, text, format string, targets []any) (n int, problem string) { panic(native) }

func scan(how byte, text, format string, targets []any) (int, error) {
	switch n, problem := scanInto(how, text, format, targets); problem {
	case "":
		return n, nil
	case "EOF":
		return n, io.EOF
	case "unexpected EOF":
		return n, io.ErrUnexpectedEOF
	default:
		return n, errors.New(problem)
	}
}

func Sscan(text string, a ...any) (int, error)          { return scan(' ', text, "", a) }
func Sscanln(text string, a ...any) (int, error)        { return scan('\n', text, "", a) }
func Sscanf(text, format string, a ...any) (int, error) { return scan('%', text, format, a) }
