package kernel

import (
	"syscall"

	"go2pins/models/sample"
	"go2pins/models/sched"
)

// standardInput is /dev/null, as under `go test`.
type standardInput struct{}

func (standardInput) read([]byte) (int, Errno) {
	if sched.IsSingleRun() && !sched.IsTest() {
		sched.NotModelled("a read of standard input") // the user may have given one
	}
	sched.Assume("standard input is empty")
	return 0, 0
}

func (standardInput) write([]byte) (int, Errno) { return 0, syscall.EBADF }
func (standardInput) isReady(Direction) bool    { return true }
func (standardInput) stat(s *syscall.Stat_t)    { s.Mode = syscall.S_IFCHR | 0o666 }
func (standardInput) release()                  {}

// standardOutput is a pipe that never fills.
type standardOutput int

func (o standardOutput) write(data []byte) (int, Errno) {
	sched.Print(int(o), string(data))
	return len(data), 0
}

func (standardOutput) read([]byte) (int, Errno) { return 0, syscall.EBADF }
func (standardOutput) isReady(Direction) bool   { return true }
func (standardOutput) release()                 {}

func (standardOutput) stat(s *syscall.Stat_t) {
	AssumeNoTerminal()
	s.Mode = syscall.S_IFIFO | 0o600
}

func AssumeNoTerminal() { sched.Assume("the program has no terminal") }

// device is a file of /dev.
type device uint8

const (
	null device = iota + 1
	zero
	full
	random
)

func (d device) read(buffer []byte) (int, Errno) {
	switch d {
	case null:
		return 0, 0
	case random:
		sample.Fill(buffer)
	default:
		clear(buffer)
	}
	return len(buffer), 0
}

func (d device) write(data []byte) (int, Errno) {
	if d == full {
		return 0, syscall.ENOSPC
	}
	return len(data), 0
}

func (device) isReady(Direction) bool { return true }
func (device) release()               {}

func (d device) stat(s *syscall.Stat_t) { s.Mode, s.Ino = syscall.S_IFCHR|0o666, uint64(d) }
