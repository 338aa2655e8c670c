package os

import (
	"os"
	"sync"
	"syscall"

	"go2pins/models/kernel"
	"go2pins/models/sched"
)

// Process is the program's own, or one that the model of os/exec has started. Nothing is known of that, except that it
// can be killed.
type Process struct {
	Pid int
	// Killed is closed by Kill, and Copied gets a value when a stream has been passed on. They are for os/exec.
	Killed  chan struct{}
	Copied  chan error
	Streams int
	once    sync.Once
}

func FindProcess(pid int) (*Process, error) {
	if pid != kernel.Process {
		sched.CallNotModelled("os.FindProcess")
	}
	return &Process{Pid: pid}, nil
}

func (p *Process) Kill() error {
	if p.Pid == kernel.Process {
		return p.Signal(os.Kill)
	}
	p.once.Do(func() { close(p.Killed) })
	return nil
}

func (p *Process) Signal(signal os.Signal) error {
	if number, ok := signal.(syscall.Signal); ok && p.Pid == kernel.Process {
		return syscall.Kill(p.Pid, number)
	} else if signal != os.Kill {
		sched.CallNotModelled("os.Process.Signal")
	}
	return p.Kill()
}

// ProcessState is that of a process that was killed.
type ProcessState struct{ _ bool }

func (*ProcessState) String() string { return "signal: killed" }
func (*ProcessState) ExitCode() int  { return -1 }
func (*ProcessState) Exited() bool   { return false }
func (*ProcessState) Success() bool  { return false }
