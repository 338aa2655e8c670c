// Package os models a process without files: its arguments, environment, standard streams and end.
package os

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"syscall"

	"go2pins/models/process"
	"go2pins/models/sched"
)

var Args = arguments()

func arguments() []string {
	all := []string{"main"}
	if sched.IsTest() {
		all[0] = "main.test"
	}
	for i := range sched.ArgumentCount() {
		all = append(all, sched.Argument(i))
	}
	return all
}

func Exit(code int) { process.Exit(code) }

// File is one of the three standard streams.
type File struct{ descriptor int }

var Stdin, Stdout, Stderr = &File{0}, &File{1}, &File{2}

func (f *File) Write(data []byte) (int, error) { return f.WriteString(string(data)) }

func (f *File) WriteString(text string) (int, error) {
	if f == nil {
		return 0, ErrInvalid
	}
	if f.descriptor == 0 {
		sched.NotModelled("a write to os.Stdin")
	}
	sched.Print(f.descriptor, text)
	return len(text), nil
}

func (f *File) ReadFrom(r io.Reader) (int64, error) { return io.Copy(struct{ io.Writer }{f}, r) }

func (f *File) Sync() error { return nil }
func (f *File) Fd() uintptr { return uintptr(f.descriptor) }
func (f *File) Name() string {
	return [...]string{"/dev/stdin", "/dev/stdout", "/dev/stderr"}[f.descriptor]
}

var (
	Interrupt os.Signal = syscall.SIGINT
	Kill      os.Signal = syscall.SIGKILL
)

var (
	ErrInvalid    = fs.ErrInvalid
	ErrPermission = fs.ErrPermission
	ErrExist      = fs.ErrExist
	ErrNotExist   = fs.ErrNotExist
	ErrClosed     = fs.ErrClosed

	ErrNoDeadline             = errors.New("file type does not support deadline")
	ErrProcessDone            = errors.New("os: process already finished")
	ErrDeadlineExceeded error = &deadlineExceeded{}
)

type deadlineExceeded struct{}

func (*deadlineExceeded) Error() string   { return "i/o timeout" }
func (*deadlineExceeded) Timeout() bool   { return true }
func (*deadlineExceeded) Temporary() bool { return true }

type SyscallError struct {
	Syscall string
	Err     error
}

func (e *SyscallError) Error() string { return e.Syscall + ": " + e.Err.Error() }
func (e *SyscallError) Unwrap() error { return e.Err }
func (e *SyscallError) Timeout() bool { return IsTimeout(e.Err) }

func NewSyscallError(name string, err error) error {
	if err == nil {
		return nil
	}
	return &SyscallError{name, err}
}

// underlying unwraps only the errors of this package, as the old predicates do.
func underlying(err error) error {
	switch err := err.(type) {
	case *fs.PathError:
		return err.Err
	case *os.LinkError:
		return err.Err
	case *SyscallError:
		return err.Err
	}
	return err
}

func is(err, target error) bool {
	number, ok := underlying(err).(syscall.Errno)
	return underlying(err) == target || ok && number.Is(target)
}

func IsExist(err error) bool      { return is(err, ErrExist) }
func IsNotExist(err error) bool   { return is(err, ErrNotExist) }
func IsPermission(err error) bool { return is(err, ErrPermission) }

func IsTimeout(err error) bool {
	t, ok := underlying(err).(interface{ Timeout() bool })
	return ok && t.Timeout()
}

func IsPathSeparator(c uint8) bool { return c == '/' }
