// Package system has the natives of the model of package syscall. They look things up, and make no system call.
package system

import (
	"syscall"

	"go2pins/machine"
)

func ErrorText(m *machine.Machine, number uintptr) machine.Str {
	return m.NewString(syscall.Errno(number).Error())
}

func IsTimeout(_ *machine.Machine, number uintptr) bool   { return syscall.Errno(number).Timeout() }
func IsTemporary(_ *machine.Machine, number uintptr) bool { return syscall.Errno(number).Temporary() }

func SignalText(m *machine.Machine, signal int) machine.Str {
	return m.NewString(syscall.Signal(signal).String())
}
