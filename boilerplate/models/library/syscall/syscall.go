// Package syscall leads the system calls to the simulated kernel. It replaces the functions that make the call itself,
// here and in internal/syscall/unix and golang.org/x/sys/unix, so all that is built on them is Go's own source. A call
// that is missing here reaches Syscall, and is unsupported.
//
//go2pins:unwatched
package syscall

import (
	"syscall"

	"go2pins/models/kernel"
	"go2pins/models/process"
	"go2pins/models/sched"
)

// raw answers the calls by number that take no pointer, or do not look at it.
//
//go2pins:stub syscall.Syscall
//go2pins:stub syscall.RawSyscall
//go2pins:stub golang.org/x/sys/unix.Syscall
//go2pins:stub golang.org/x/sys/unix.RawSyscall
func raw(number, a, b, c uintptr) (result, _ uintptr, failure syscall.Errno) {
	switch number {
	case syscall.SYS_IOCTL:
		failure = controlDevice(int(a), uint(b))
	case syscall.SYS_GETPID, syscall.SYS_GETTID:
		result = kernel.Process
		sched.Assume("os.Getpid gives 4242")
	case syscall.SYS_GETPPID:
		result = 1
		sched.Assume("os.Getppid gives 1")
	case syscall.SYS_GETUID, syscall.SYS_GETEUID, syscall.SYS_GETGID, syscall.SYS_GETEGID:
		result = kernel.User
		sched.Assume("the process has the user and group 1000")
	case syscall.SYS_FCNTL:
		var value int
		value, failure = kernel.Control(int(a), int(b), int(c))
		result = uintptr(value)
	case syscall.SYS_SCHED_YIELD:
		sched.Yield()
	case syscall.SYS_MADVISE, syscall.SYS_MSYNC, syscall.SYS_MLOCK, syscall.SYS_MUNLOCK, syscall.SYS_SYNC:
		if number == syscall.SYS_MADVISE && c == syscall.MADV_DONTNEED {
			sched.NotModelled("madvise with MADV_DONTNEED")
		}
	default:
		sched.NotModelled("the system call " + nameOf(number))
	}
	if failure != 0 {
		result = ^uintptr(0)
	}
	return result, 0, failure
}

// nameOf knows the calls that libraries commonly make, and gives the number of any other.
func nameOf(number uintptr) string {
	switch number {
	case syscall.SYS_INOTIFY_INIT1:
		return "inotify_init1"
	case syscall.SYS_EPOLL_CREATE1:
		return "epoll_create1"
	case syscall.SYS_EVENTFD2:
		return "eventfd2"
	case syscall.SYS_PPOLL:
		return "ppoll"
	case syscall.SYS_PSELECT6:
		return "pselect6"
	case syscall.SYS_RECVMSG:
		return "recvmsg"
	case syscall.SYS_RECVMMSG:
		return "recvmmsg"
	case syscall.SYS_SENDMSG:
		return "sendmsg"
	case syscall.SYS_MREMAP:
		return "mremap"
	case syscall.SYS_MUNMAP:
		return "munmap"
	case syscall.SYS_MKNODAT:
		return "mknodat"
	case syscall.SYS_STATFS:
		return "statfs"
	case syscall.SYS_GETRUSAGE:
		return "getrusage"
	case syscall.SYS_SYSINFO:
		return "sysinfo"
	}
	return decimal(number)
}

func decimal(n uintptr) (text string) {
	for ; n > 9; n /= 10 {
		text = string(rune('0'+n%10)) + text
	}
	return string(rune('0'+n)) + text
}

//go2pins:stub syscall.Syscall6
//go2pins:stub syscall.RawSyscall6
//go2pins:stub golang.org/x/sys/unix.Syscall6
//go2pins:stub golang.org/x/sys/unix.RawSyscall6
func raw6(number, a, b, c, _, _, _ uintptr) (_, _ uintptr, _ syscall.Errno) {
	return raw(number, a, b, c)
}

//go2pins:stub syscall.rawSyscallNoError
//go2pins:stub golang.org/x/sys/unix.SyscallNoError
//go2pins:stub golang.org/x/sys/unix.RawSyscallNoError
func rawWithoutError(number, a, b, c uintptr) (result, _ uintptr) {
	result, _, _ = raw(number, a, b, c)
	return result, 0
}

// controlDevice is ioctl. It knows the requests to a terminal, and nothing is one.
func controlDevice(descriptor int, request uint) syscall.Errno {
	if !kernel.Lookup(descriptor).IsOpen() {
		return syscall.EBADF
	}
	const terminalRequests, bytesToRead, firstForAnyFile = 'T', 0x541b, 0x5421
	if request>>8&0xff != terminalRequests || request == bytesToRead || request == syscall.TIOCOUTQ ||
		request == firstForAnyFile || 0x5450 <= request && request <= 0x5452 {
		sched.NotModelled("an ioctl other than a terminal's")
	}
	kernel.AssumeNoTerminal()
	return syscall.ENOTTY
}

func Exit(code int) { process.Exit(code) }

func Getpagesize() int {
	sched.Assume("os.Getpagesize gives 4096")
	return 4096
}

func Getgroups() ([]int, error) { return []int{kernel.Group}, nil }

//go2pins:stub syscall.Getrlimit
//go2pins:stub golang.org/x/sys/unix.Getrlimit
func limit(resource int, into *syscall.Rlimit) error {
	sched.Assume("the process may have 1,048,576 open files, and has no other limit")
	if *into = (syscall.Rlimit{Cur: 1<<64 - 1, Max: 1<<64 - 1}); resource == syscall.RLIMIT_NOFILE {
		*into = syscall.Rlimit{Cur: 1 << 20, Max: 1 << 20}
	}
	return nil
}

//go2pins:stub syscall.Uname
//go2pins:stub golang.org/x/sys/unix.Uname
func uname(into *[6][65]byte) error {
	sched.Assume("uname gives Linux 6.8.0 on localhost")
	for i, text := range [...]string{"Linux", "localhost", "6.8.0", "#1 SMP", "x86_64", "(none)"} {
		into[i] = [65]byte{}
		copy(into[i][:], text)
	}
	return nil
}

//go2pins:stub internal/syscall/unix.KernelVersion
func kernelVersion() (major, minor int) { return 6, 8 }

//go2pins:stub syscall.Mmap
//go2pins:stub golang.org/x/sys/unix.Mmap
func mapMemory(descriptor int, offset int64, length, protection, flags int) ([]byte, error) {
	if length <= 0 {
		return nil, syscall.EINVAL
	} else if flags&syscall.MAP_ANON != 0 {
		return make([]byte, length), nil
	}
	memory, failure := use(descriptor).Map(offset, length, protection, flags)
	return memory, kernel.Error(failure)
}

//go2pins:stub syscall.Munmap
//go2pins:stub golang.org/x/sys/unix.Munmap
func unmapMemory(data []byte) error {
	if len(data) == 0 || len(data) != cap(data) {
		return syscall.EINVAL
	}
	kernel.Point()
	kernel.Unmap(data)
	return nil
}

func Getenv(key string) (string, bool) { return process.Lookup(key) }

func Setenv(key, value string) error {
	valid := key != ""
	for i, char := range key + value {
		valid = valid && char != 0 && (char != '=' || i >= len(key))
	}
	if !valid {
		return syscall.EINVAL
	}
	process.Set(key, value, true)
	return nil
}

func Unsetenv(key string) error {
	process.Set(key, "", false)
	return nil
}

func Clearenv() {
	for _, v := range process.Environment() {
		process.Set(v.Key, "", false)
	}
}

func Environ() []string {
	sched.Assume("the environment holds only what the program puts there")
	all := []string{}
	for _, v := range process.Environment() {
		all = append(all, v.Key+"="+v.Value)
	}
	return all
}
