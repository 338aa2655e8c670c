// Package kernel is the simulated Linux beneath the real standard library: descriptors, files, pipes and sockets. The
// models of syscall and internal/poll are its two ways in.
//
// Nothing here is a scheduling point unless it says so: a caller makes one, and the call that follows is one step. No
// call blocks, and none orders goroutines. Each kind of file is behind an interface, so that a program's model holds
// only the kinds that it can make.
//
//go2pins:unwatched
package kernel

import (
	"syscall"
	"unsafe"

	"go2pins/models/race"
	"go2pins/models/sched"
)

const native = "a primitive runs only inside a model"

// Errno is 0 after a call that succeeded.
type Errno = syscall.Errno

// Error is nil for 0.
func Error(number Errno) error {
	if number == 0 {
		return nil
	}
	return number
}

// User and Group are those of the process, and own all of its files.
const (
	User    = 1000
	Group   = 1000
	Process = 4242
)

type Direction int

const (
	Reading Direction = iota
	Writing
)

// object is a kind of open file. It answers EAGAIN exactly when it is not ready.
type object interface {
	read(buffer []byte) (int, Errno)
	write(data []byte) (int, Errno)
	isReady(Direction) bool
	stat(*syscall.Stat_t)
	release()
}

// File is what POSIX calls an open file description. Duplicated descriptors share one.
type File struct {
	object     object
	watches    *Watch
	flags      int32
	references int32
	// pollable files can make a goroutine wait, and so can have deadlines.
	pollable bool
	// output is 1 or 2 for the standard streams.
	output int8
}

func (f *File) IsPollable() bool { return f.pollable }

// IsOutput reports standard output or error. No goroutine can see the order of writes to them, so a write needs no
// scheduling point, and orders nothing since either order is possible.
func (f *File) IsOutput() bool { return f.output != 0 }

// Blocks reports that a call waits in the kernel, where neither a deadline nor Close can reach it.
func (f *File) Blocks() bool { return f.pollable && f.flags&syscall.O_NONBLOCK == 0 }

func (f *File) allows(d Direction) bool {
	mode := f.flags & syscall.O_ACCMODE
	return f.references > 0 && (mode == syscall.O_RDWR || mode == int32(d))
}

// Point is the scheduling point before a call on the file.
func (f *File) Point() {
	sched.Point(unsafe.Pointer(f))
	sched.NoteOther(unsafe.Pointer(f))
}

// Point is the scheduling point before a call on a path or an address.
func Point() {
	sched.Yield()
	sched.NoteOther(unsafe.Pointer(&descriptors))
}

// ioSync is the one address through which package syscall orders each write before all later reads, of any file.
var ioSync byte

func Acquire() { race.Acquire(unsafe.Pointer(&ioSync)) }

// Release must come directly after a scheduling point.
func Release() { race.Release(unsafe.Pointer(&ioSync)) }

//go2pins:native native/system.Touch leaf
func touch(first *byte, size int, writes bool) { panic(native) }

// Filled and Sent show the race detector what a call has done to the program's buffer.
func Filled(buffer []byte) { touch(unsafe.SliceData(buffer), len(buffer), true) }
func Sent(data []byte)     { touch(unsafe.SliceData(data), len(data), false) }

func (f *File) Read(buffer []byte) (int, Errno) {
	if !f.allows(Reading) {
		return 0, syscall.EBADF
	}
	return f.object.read(buffer)
}

func (f *File) Write(data []byte) (int, Errno) {
	if !f.allows(Writing) {
		return 0, syscall.EBADF
	}
	return f.object.write(data)
}

func (f *File) Stat(into *syscall.Stat_t) Errno {
	if f.references == 0 {
		return syscall.EBADF
	}
	*into = syscall.Stat_t{Uid: User, Gid: Group, Nlink: 1, Blksize: chunkSize}
	f.object.stat(into)
	return 0
}

// descriptors has nil for a free number.
var descriptors = []*File{
	{object: standardInput{}, references: 1},
	{object: standardOutput(1), references: 1, flags: syscall.O_WRONLY, output: 1},
	{object: standardOutput(2), references: 1, flags: syscall.O_WRONLY, output: 2},
}

// Lookup gives a file that refuses every call if the descriptor is not open.
func Lookup(descriptor int) *File {
	if descriptor < 0 || descriptor >= len(descriptors) || descriptors[descriptor] == nil {
		return &File{}
	}
	return descriptors[descriptor]
}

func (f *File) IsOpen() bool { return f.references > 0 }

// install gives a file the lowest free descriptor that is at least lowest.
func install(f *File, lowest int) int {
	f.references++
	for i := lowest; ; i++ {
		for i >= len(descriptors) {
			descriptors = append(descriptors, nil)
		}
		if descriptors[i] == nil {
			descriptors[i] = f
			return i
		}
	}
}

func Close(descriptor int) Errno {
	f := Lookup(descriptor)
	if !f.IsOpen() {
		return syscall.EBADF
	}
	descriptors[descriptor] = nil
	f.Drop()
	return 0
}

// Hold keeps a file open until Drop, as a call that waits in the kernel does.
func (f *File) Hold() { f.references++ }

func (f *File) Drop() {
	if f.references--; f.references == 0 {
		f.object.release()
	}
}

// Control is fcntl.
func Control(descriptor, command, argument int) (int, Errno) {
	const changeable = syscall.O_NONBLOCK | syscall.O_APPEND
	f := Lookup(descriptor)
	if !f.IsOpen() {
		return -1, syscall.EBADF
	}
	switch command {
	case syscall.F_GETFL:
		return int(f.flags), 0
	case syscall.F_SETFL:
		f.flags = f.flags&^changeable | int32(argument)&changeable
	case syscall.F_GETFD:
		return syscall.FD_CLOEXEC, 0
	case syscall.F_SETFD:
	case syscall.F_DUPFD, syscall.F_DUPFD_CLOEXEC:
		return install(f, argument), 0
	default:
		sched.NotModelled("this command of fcntl")
	}
	return 0, 0
}

func assumeHealth() {
	sched.Assume("files and sockets are simulated: no other process uses them, no disk fills up, no packet is lost, " +
		"times of files are exact and folders are listed in order")
}
