// Package poll models the layer through which os and net use a descriptor. Cutting here makes each call one step, also
// one that waits.
//
// In Go every call starts and ends with an atomic operation on its FD, so the calls on one FD order their goroutines. Yet
// only two reads, or two writes, cannot overlap. So a call here is ordered after the others only when it ends, and what
// it does to its buffer can race with them.
//
//go2pins:unwatched
package poll

import (
	"errors"
	"syscall"
	"time"
	"unsafe"

	"go2pins/models/kernel"
	"go2pins/models/race"
	"go2pins/models/sched"
)

type (
	String  string
	SysFile struct{}
)

//go2pins:replace
type errNetClosing struct{}

func (errNetClosing) Error() string   { return "use of closed network connection" }
func (errNetClosing) Timeout() bool   { return false }
func (errNetClosing) Temporary() bool { return false }

type DeadlineExceededError struct{}

func (*DeadlineExceededError) Error() string   { return "i/o timeout" }
func (*DeadlineExceededError) Timeout() bool   { return true }
func (*DeadlineExceededError) Temporary() bool { return true }

var (
	ErrNetClosing             = errNetClosing{}
	ErrFileClosing            = errors.New("use of closed file")
	ErrNoDeadline             = errors.New("file type does not support deadline")
	ErrNotPollable            = errors.New("not pollable")
	ErrDeadlineExceeded error = &DeadlineExceededError{}

	CloseFunc = syscall.Close
)

type FD struct {
	Sysfd int
	SysFile
	IsStream, ZeroReadIsEOF bool

	isFile, closed bool
	// sides stand for the locks of reading and of writing.
	sides [2]byte
	file  *kernel.File
	// poller is nil unless the file can make a goroutine wait.
	poller *poller
}

type poller struct {
	kernel.Watch
	// The address of a direction's byte is the handle of its deadline's timer.
	deadlines [2]*byte
}

func (fd *FD) Init(network string, pollable bool) error {
	fd.isFile, fd.file = network == "file", kernel.Lookup(fd.Sysfd)
	if !pollable {
		return nil
	}
	if !fd.file.IsPollable() {
		return syscall.EPERM
	}
	fd.poller = new(poller)
	fd.poller.Start(fd.file)
	return nil
}

// target also serves a socket that net uses before it calls Init.
func (fd *FD) target() *kernel.File {
	if fd.file == nil {
		return kernel.Lookup(fd.Sysfd)
	}
	return fd.file
}

func (fd *FD) refusal() error {
	if !fd.closed {
		return nil
	}
	if race.Acquire(unsafe.Pointer(fd)); fd.isFile {
		return ErrFileClosing
	}
	return ErrNetClosing
}

// enter starts a call that does not wait. Unless it fails, leave must follow.
func (fd *FD) enter() error {
	kernel.Point()
	return fd.refusal()
}

func (fd *FD) leave() {
	sched.BeforeRelease(unsafe.Pointer(fd))
	race.Acquire(unsafe.Pointer(fd))
	race.Release(unsafe.Pointer(fd))
}

// done is leave with the result of a call.
func (fd *FD) done(failure kernel.Errno) error {
	fd.leave()
	return kernel.Error(failure)
}

// await is enter for a call that waits until the file is ready.
func (fd *FD) await(d kernel.Direction) error {
	if f := fd.target(); fd.poller != nil && !f.Blocks() {
		fd.poller.Await(d)
		return fd.interruption(d)
	}
	if err := fd.enter(); err != nil {
		return err
	}
	if err := fd.interruption(d); err != nil {
		return err
	}
	if f := fd.target(); f.Blocks() && !f.IsReady(d) {
		f.Hold()
		if f.Await(d) {
			f.Drop()
		}
		if f.Drop(); !f.IsOpen() {
			sched.NotModelled("a file in blocking mode that is closed during a call")
		}
	}
	return nil
}

func (fd *FD) interruption(d kernel.Direction) error {
	if err := fd.refusal(); err != nil || fd.poller == nil || !fd.poller.IsInterrupted(d) {
		return err
	}
	fd.leave()
	return ErrDeadlineExceeded
}

func (fd *FD) Close() error {
	if err := fd.enter(); err != nil {
		return err
	}
	if fd.closed = true; fd.poller != nil {
		fd.poller.stopTimer(kernel.Reading)
		fd.poller.stopTimer(kernel.Writing)
		fd.poller.Stop()
	}
	descriptor := fd.Sysfd
	fd.Sysfd = -1
	return fd.done(kernel.Close(descriptor))
}

func (fd *FD) SetDeadline(t time.Time) error      { return fd.limit(t, kernel.Reading, kernel.Writing) }
func (fd *FD) SetReadDeadline(t time.Time) error  { return fd.limit(t, kernel.Reading, kernel.Reading) }
func (fd *FD) SetWriteDeadline(t time.Time) error { return fd.limit(t, kernel.Writing, kernel.Writing) }

func (fd *FD) limit(t time.Time, first, last kernel.Direction) error {
	// A time before the clock's start is how libraries interrupt a call. It needs no look at the clock.
	left := time.Duration(-1)
	if t.Unix() >= longAgo {
		left = time.Until(t)
	}
	if err := fd.enter(); err != nil {
		return err
	}
	p := fd.poller
	if p == nil {
		fd.leave()
		return ErrNoDeadline
	}
	for d := first; d <= last; d++ {
		p.stopTimer(d)
		if p.Interrupt(d, left <= 0 && !t.IsZero()); left > 0 {
			p.deadlines[d] = new(byte)
			sched.StartTimer(unsafe.Pointer(p.deadlines[d]), func() { p.expire(d) }, int64(left), 0)
		}
	}
	return fd.done(0)
}

// longAgo is a Unix time before that of any clock of the model's.
const longAgo = 9e8

// expire has no scheduling point, so a deadline holds from the moment at which the clock reaches it.
func (p *poller) expire(d kernel.Direction) {
	if p.deadlines[d] != nil && sched.Remaining(unsafe.Pointer(p.deadlines[d])) == 0 {
		p.deadlines[d] = nil
		p.Interrupt(d, true)
	}
}

func (p *poller) stopTimer(d kernel.Direction) {
	if p.deadlines[d] != nil {
		sched.StopTimer(unsafe.Pointer(p.deadlines[d]), false)
		p.deadlines[d] = nil
	}
}

func (fd *FD) SetBlocking() error {
	if err := fd.enter(); err != nil {
		return err
	}
	flags, _ := kernel.Control(fd.Sysfd, syscall.F_GETFL, 0)
	_, failure := kernel.Control(fd.Sysfd, syscall.F_SETFL, flags&^syscall.O_NONBLOCK)
	return fd.done(failure)
}

func DupCloseOnExec(descriptor int) (int, string, error) {
	duplicate, failure := kernel.Control(descriptor, syscall.F_DUPFD_CLOEXEC, 0)
	if failure != 0 {
		return -1, "fcntl", failure
	}
	return duplicate, "", nil
}

func (fd *FD) Dup() (int, string, error) {
	if err := fd.enter(); err != nil {
		return -1, "", err
	}
	defer fd.leave()
	return DupCloseOnExec(fd.Sysfd)
}

func (fd *FD) RawControl(f func(uintptr)) error {
	if err := fd.enter(); err != nil {
		return err
	}
	f(uintptr(fd.Sysfd))
	return fd.done(0)
}

func (fd *FD) RawRead(f func(uintptr) bool) error  { return fd.raw(kernel.Reading, f) }
func (fd *FD) RawWrite(f func(uintptr) bool) error { return fd.raw(kernel.Writing, f) }

func (fd *FD) raw(d kernel.Direction, f func(uintptr) bool) error {
	err := fd.enter()
	if err == nil {
		err = fd.interruption(d)
	}
	for ; err == nil; err = fd.await(d) {
		if f(uintptr(fd.Sysfd)) {
			return fd.done(0)
		}
		if fd.poller == nil {
			fd.leave()
			return errors.New("waiting for unsupported file type")
		}
	}
	return err
}

func (fd *FD) WaitWrite() error { return fd.await(kernel.Writing) }

func IsPollDescriptor(uintptr) bool { return false }
