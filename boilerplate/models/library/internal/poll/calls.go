package poll

import (
	"syscall"
	"unsafe"

	"go2pins/models/kernel"
	"go2pins/models/sched"
)

// call makes a call that does not wait.
func (fd *FD) call(f func(*kernel.File) kernel.Errno) error {
	if err := fd.enter(); err != nil {
		return err
	}
	return fd.done(f(fd.target()))
}

func (fd *FD) Fsync() error  { return fd.call((*kernel.File).Sync) }
func (fd *FD) Fchdir() error { return fd.call((*kernel.File).Chdir) }

func (fd *FD) Fchmod(mode uint32) error {
	return fd.call(func(f *kernel.File) kernel.Errno { return f.Chmod(mode) })
}

func (fd *FD) Fchown(user, group int) error {
	return fd.call(func(*kernel.File) kernel.Errno { kernel.KeepOwner(user, group); return 0 })
}

func (fd *FD) Ftruncate(size int64) error {
	return fd.call(func(f *kernel.File) kernel.Errno { return f.Truncate(size) })
}

func (fd *FD) Fstat(into *syscall.Stat_t) error {
	return fd.call(func(f *kernel.File) kernel.Errno { return f.Stat(into) })
}

func (fd *FD) Fstatat(name string, into *syscall.Stat_t, flags int) error {
	return fd.call(func(*kernel.File) kernel.Errno { return kernel.Stat(fd.Sysfd, name, flags&kernel.NoFollow == 0, into) })
}

//go2pins:stub internal/poll.FD.Seek
func seek(fd *FD, offset int64, whence int) (position int64, err error) {
	err = fd.call(func(f *kernel.File) (failure kernel.Errno) {
		position, failure = f.SeekTo(offset, whence)
		return failure
	})
	return position, err
}

func (fd *FD) ReadDirent(buffer []byte) (n int, err error) {
	err = fd.call(func(f *kernel.File) (failure kernel.Errno) {
		n, failure = f.ReadFolder(buffer)
		return failure
	})
	return n, err
}

func (fd *FD) Shutdown(how int) error {
	return fd.call(func(f *kernel.File) kernel.Errno { return f.Shutdown(how) })
}

func (fd *FD) Accept() (int, syscall.Sockaddr, string, error) {
	if err := fd.await(kernel.Reading); err != nil {
		return -1, nil, "", err
	}
	descriptor, from, failure := fd.target().Accept(syscall.SOCK_NONBLOCK)
	if fd.leave(); failure != 0 {
		return -1, nil, "accept4", failure
	}
	return descriptor, sockaddrOf(&from), "", nil
}

// SetsockoptInt is no scheduling point while one goroutine alone has the FD, as when net sets a new socket up.
func (fd *FD) SetsockoptInt(level, name, value int) error {
	sched.Point(unsafe.Pointer(fd))
	if err := fd.refusal(); err != nil {
		return err
	}
	return fd.done(fd.target().SetOption(level, name, value))
}

func (fd *FD) SetsockoptByte(level, name int, value byte) error {
	return fd.SetsockoptInt(level, name, int(value))
}

func (fd *FD) SetsockoptLinger(level, name int, linger *syscall.Linger) error {
	return fd.SetsockoptInt(level, name, kernel.Aborts(linger))
}

func (fd *FD) GetsockoptInt(level, name int) (value int, err error) {
	err = fd.call(func(f *kernel.File) (failure kernel.Errno) {
		value, failure = f.Option(level, name)
		return failure
	})
	return value, err
}

func sockaddrOf(a *kernel.Address) syscall.Sockaddr {
	switch a.Family {
	case syscall.AF_INET:
		return &syscall.SockaddrInet4{Port: int(a.Port), Addr: [4]byte(a.IP[12:])}
	case syscall.AF_INET6:
		return &syscall.SockaddrInet6{Port: int(a.Port), Addr: a.IP}
	case syscall.AF_UNIX:
		if a.Path == "" {
			return &syscall.SockaddrUnix{Name: "@"}
		} else if a.Path[0] == 0 {
			return &syscall.SockaddrUnix{Name: "@" + a.Path[1:]}
		}
		return &syscall.SockaddrUnix{Name: a.Path}
	}
	return nil
}

func addressOf(to syscall.Sockaddr) (*kernel.Address, kernel.Errno) {
	switch to := to.(type) {
	case nil:
		return nil, 0
	case *syscall.SockaddrInet4:
		if to.Port == int(uint16(to.Port)) {
			return &kernel.Address{Family: syscall.AF_INET, Port: uint16(to.Port), IP: kernel.IPv4(to.Addr)}, 0
		}
	case *syscall.SockaddrInet6:
		if to.Port == int(uint16(to.Port)) {
			return &kernel.Address{Family: syscall.AF_INET6, Port: uint16(to.Port), IP: to.Addr}, 0
		}
	case *syscall.SockaddrUnix:
		if to.Name != "" && to.Name[0] == '@' {
			return &kernel.Address{Family: syscall.AF_UNIX, Path: "\x00" + to.Name[1:]}, 0
		}
		return &kernel.Address{Family: syscall.AF_UNIX, Path: to.Name}, 0
	}
	return nil, syscall.EINVAL
}
