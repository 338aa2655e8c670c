// Package fmt models formatting. The work is done by boilerplate/runtime/native/formatting, because every test can reach
// this package; what is here calls the program's methods. Unlike the original it has no pool, and so never synchronises.
package fmt

import (
	"errors"

	"go2pins/models/process"
)

type writer interface{ Write([]byte) (int, error) }

func Sprint(a ...any) string   { return complete(layOut((*protocol)(nil), a, false)) }
func Sprintln(a ...any) string { return complete(layOut((*protocol)(nil), a, true)) }

func Sprintf(format string, a ...any) string {
	text, pieces, _ := layOutFormat((*protocol)(nil), format, a, false)
	return complete(text, pieces)
}

func Print(a ...any) (int, error)                 { return process.Print(Sprint(a...)) }
func Println(a ...any) (int, error)               { return process.Print(Sprintln(a...)) }
func Printf(format string, a ...any) (int, error) { return process.Print(Sprintf(format, a...)) }

func Fprint(w writer, a ...any) (int, error)   { return w.Write([]byte(Sprint(a...))) }
func Fprintln(w writer, a ...any) (int, error) { return w.Write([]byte(Sprintln(a...))) }

func Fprintf(w writer, format string, a ...any) (int, error) {
	return w.Write([]byte(Sprintf(format, a...)))
}

func Append(b []byte, a ...any) []byte                 { return append(b, Sprint(a...)...) }
func Appendln(b []byte, a ...any) []byte               { return append(b, Sprintln(a...)...) }
func Appendf(b []byte, format string, a ...any) []byte { return append(b, Sprintf(format, a...)...) }

func Errorf(format string, a ...any) error {
	text, pieces, wrapped := layOutFormat((*protocol)(nil), format, a, true)
	text = complete(text, pieces)
	switch len(wrapped) {
	case 0:
		return errors.New(text)
	case 1:
		err, _ := a[wrapped[0]].(error)
		return &wrapError{text, err}
	}
	all := &wrapErrors{msg: text}
	for i, index := range wrapped {
		if err, ok := a[index].(error); ok && (i == 0 || wrapped[i-1] != index) {
			all.errs = append(all.errs, err)
		}
	}
	return all
}

type wrapError struct {
	msg string
	err error
}

func (e *wrapError) Error() string { return e.msg }
func (e *wrapError) Unwrap() error { return e.err }

type wrapErrors struct {
	msg  string
	errs []error
}

func (e *wrapErrors) Error() string   { return e.msg }
func (e *wrapErrors) Unwrap() []error { return e.errs }

func FormatString(state State, verb rune) string {
	text := "%"
	for _, flag := range " +-#0" {
		if state.Flag(int(flag)) {
			text += string(flag)
		}
	}
	if width, ok := state.Width(); ok {
		text += Sprint(width)
	}
	if precision, ok := state.Precision(); ok {
		text += "." + Sprint(precision)
	}
	return text + string(verb)
}
