// Package exec models the one thing that any process can do: be slow and silent until it is killed. That finds faults
// in the code round a process. All else that it might do is not modelled, so a run that starts one is never verified.
package exec

import (
	"errors"
	"io"
	realos "os"
	"os/exec"
	"time"
	"unsafe"

	"go2pins/models/library/os"
	"go2pins/models/sched"
)

var ErrNotFound = errors.New("executable file not found in $PATH")

func Command(name string, args ...string) *exec.Cmd {
	return &exec.Cmd{Path: name, Args: append([]string{name}, args...)}
}

func processOf(c *exec.Cmd) **os.Process { return (**os.Process)(unsafe.Pointer(&c.Process)) }

// silence is the output of a process.
type silence struct{ process *os.Process }

func (s silence) Read([]byte) (int, error) {
	select {
	case <-s.process.Killed:
	case <-time.After(time.Minute):
		sched.CallNotModelled("os/exec.Cmd.Wait")
	}
	return 0, io.EOF
}

//go2pins:stub os/exec.Cmd.Start
func start(c *exec.Cmd) error {
	if c.Process != nil {
		return errors.New("exec: already started")
	}
	if c.Stdin != nil || sched.IsSingleRun() || sched.Choose(2) == 0 {
		sched.CallNotModelled("os/exec.Cmd.Start")
	}
	sched.Assume("a process that is started exists, and may be slow")
	sched.Dawdle()
	p := &os.Process{Pid: 4243, Killed: make(chan struct{}), Copied: make(chan error, 2)}
	*processOf(c) = p
	for i, w := range []io.Writer{c.Stdout, c.Stderr} {
		if _, isFile := w.(*realos.File); w != nil && !isFile && (i == 0 || !isSame(w, c.Stdout)) {
			p.Streams++
			go func() {
				_, err := io.Copy(w, silence{p})
				p.Copied <- err
			}()
		}
	}
	return nil
}

func isSame(a, b io.Writer) bool {
	defer func() { recover() }()
	return a == b
}

//go2pins:stub os/exec.Cmd.Wait
func wait(c *exec.Cmd) error {
	if c.Process == nil {
		return errors.New("exec: not started")
	}
	if c.ProcessState != nil {
		return errors.New("exec: Wait was already called")
	}
	p := *processOf(c)
	silence{p}.Read(nil)
	*(**os.ProcessState)(unsafe.Pointer(&c.ProcessState)) = new(os.ProcessState)
	for range p.Streams {
		<-p.Copied
	}
	return &exec.ExitError{ProcessState: c.ProcessState}
}

//go2pins:stub os/exec.ExitError.Error
func exitText(e *exec.ExitError) string { return e.ProcessState.String() }
