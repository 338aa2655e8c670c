// Package syscall models error numbers and signals as values.
package syscall

import (
	"errors"
	"io/fs"
	"syscall"
)

const native = "a primitive runs only inside a model"

//go2pins:stub syscall.Errno.Error
//go2pins:native native/system.ErrorText leaf
func errorText(number syscall.Errno) string { panic(native) }

//go2pins:stub syscall.Errno.Timeout
//go2pins:native native/system.IsTimeout leaf
func isTimeout(number syscall.Errno) bool { panic(native) }

//go2pins:stub syscall.Errno.Temporary
//go2pins:native native/system.IsTemporary leaf
func isTemporary(number syscall.Errno) bool { panic(native) }

//go2pins:stub syscall.Errno.Is
func is(number syscall.Errno, target error) bool {
	switch number {
	case syscall.EACCES, syscall.EPERM:
		return target == fs.ErrPermission
	case syscall.EEXIST, syscall.ENOTEMPTY:
		return target == fs.ErrExist
	case syscall.ENOENT:
		return target == fs.ErrNotExist
	case syscall.ENOSYS, syscall.ENOTSUP:
		return target == errors.ErrUnsupported
	}
	return false
}

//go2pins:stub syscall.Signal.String
//go2pins:native native/system.SignalText leaf
func signalText(signal syscall.Signal) string { panic(native) }

//go2pins:stub syscall.Signal.Signal
func mark(syscall.Signal) {}
