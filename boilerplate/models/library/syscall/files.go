package syscall

import (
	"syscall"

	"go2pins/models/kernel"
	"go2pins/models/sched"
)

// use has the scheduling point before a call on a descriptor.
func use(descriptor int) *kernel.File {
	if !kernel.Lookup(descriptor).IsOutput() {
		kernel.Point()
	}
	return kernel.Lookup(descriptor)
}

// counted gives -1 for a call that failed.
func counted(n int, failure kernel.Errno) (int, error) {
	if failure != 0 {
		return -1, failure
	}
	return n, nil
}

//go2pins:stub syscall.openat
//go2pins:stub internal/syscall/unix.Openat
//go2pins:stub golang.org/x/sys/unix.openat
func open(at int, path string, flags int, mode uint32) (int, error) {
	kernel.Point()
	return counted(kernel.Open(at, path, flags, mode))
}

//go2pins:stub syscall.Close
//go2pins:stub golang.org/x/sys/unix.Close
func closeDescriptor(descriptor int) error {
	kernel.Point()
	return kernel.Error(kernel.Close(descriptor))
}

//go2pins:stub syscall.Read
//go2pins:stub golang.org/x/sys/unix.Read
func read(descriptor int, buffer []byte) (int, error) {
	f := kernel.Lookup(descriptor)
	if f.Await(kernel.Reading) {
		defer f.Drop()
	}
	n, failure := f.Read(buffer)
	return received(buffer[:n], failure)
}

func received(data []byte, failure kernel.Errno) (int, error) {
	if kernel.Filled(data); failure == 0 {
		kernel.Acquire()
	}
	return counted(len(data), failure)
}

//go2pins:stub syscall.Write
//go2pins:stub golang.org/x/sys/unix.Write
func write(descriptor int, data []byte) (written int, err error) {
	for f := kernel.Lookup(descriptor); ; {
		held := !f.IsOutput() && f.Await(kernel.Writing)
		if !f.IsOutput() {
			kernel.Release()
		}
		n, failure := f.Write(data[written:])
		if kernel.Sent(data[written : written+n]); held {
			f.Drop()
		}
		if written += n; written == 0 {
			return counted(0, failure)
		} else if written == len(data) || failure != 0 || !f.Blocks() {
			return written, nil
		}
	}
}

//go2pins:stub syscall.Pread
//go2pins:stub golang.org/x/sys/unix.Pread
func readAt(descriptor int, buffer []byte, offset int64) (int, error) {
	n, failure := use(descriptor).ReadAt(buffer, offset)
	return received(buffer[:n], failure)
}

//go2pins:stub syscall.Pwrite
//go2pins:stub golang.org/x/sys/unix.Pwrite
func writeAt(descriptor int, data []byte, offset int64) (int, error) {
	f := use(descriptor)
	kernel.Release()
	n, failure := f.WriteAt(data, offset)
	kernel.Sent(data[:n])
	return counted(n, failure)
}

//go2pins:stub syscall.Seek
//go2pins:stub golang.org/x/sys/unix.Seek
func seek(descriptor int, offset int64, whence int) (int64, error) {
	position, failure := use(descriptor).SeekTo(offset, whence)
	return position, kernel.Error(failure)
}

//go2pins:stub syscall.Getdents
//go2pins:stub golang.org/x/sys/unix.Getdents
func readFolder(descriptor int, buffer []byte) (int, error) {
	return counted(use(descriptor).ReadFolder(buffer))
}

//go2pins:stub syscall.fcntl
//go2pins:stub internal/syscall/unix.Fcntl
func control(descriptor, command, argument int) (int, error) {
	return counted(kernel.Control(descriptor, command, argument))
}

//go2pins:stub internal/syscall/unix.IsNonblock
func isNonblocking(descriptor int) (bool, error) {
	flags, err := control(descriptor, syscall.F_GETFL, 0)
	return err == nil && hasNonblockingFlag(flags), err
}

//go2pins:stub internal/syscall/unix.HasNonblockFlag
func hasNonblockingFlag(flags int) bool { return flags&syscall.O_NONBLOCK != 0 }

//go2pins:stub syscall.Dup
//go2pins:stub golang.org/x/sys/unix.Dup
func duplicate(descriptor int) (int, error) { return control(descriptor, syscall.F_DUPFD, 0) }

//go2pins:stub syscall.pipe2
//go2pins:stub golang.org/x/sys/unix.pipe2
func pipe(into *[2]int32, flags int) error {
	reading, writing := kernel.Pipe(flags)
	*into = [2]int32{int32(reading), int32(writing)}
	return nil
}

//go2pins:stub syscall.Fstat
//go2pins:stub golang.org/x/sys/unix.Fstat
func statFile(descriptor int, into *syscall.Stat_t) error {
	return kernel.Error(use(descriptor).Stat(into))
}

//go2pins:stub syscall.Fsync
//go2pins:stub syscall.Fdatasync
//go2pins:stub golang.org/x/sys/unix.Fsync
//go2pins:stub golang.org/x/sys/unix.Fdatasync
func syncFile(descriptor int) error { return kernel.Error(use(descriptor).Sync()) }

//go2pins:stub syscall.Ftruncate
//go2pins:stub golang.org/x/sys/unix.Ftruncate
func truncateFile(descriptor int, size int64) error {
	return kernel.Error(use(descriptor).Truncate(size))
}

//go2pins:stub syscall.Fallocate
//go2pins:stub golang.org/x/sys/unix.Fallocate
func allocate(descriptor int, mode uint32, offset, size int64) error {
	return kernel.Error(use(descriptor).Allocate(mode, offset, size))
}

//go2pins:stub syscall.Fchmod
//go2pins:stub golang.org/x/sys/unix.Fchmod
func chmodFile(descriptor int, mode uint32) error { return kernel.Error(use(descriptor).Chmod(mode)) }

//go2pins:stub syscall.Fchdir
//go2pins:stub golang.org/x/sys/unix.Fchdir
func enterFolder(descriptor int) error { return kernel.Error(use(descriptor).Chdir()) }

//go2pins:stub syscall.Flock
//go2pins:stub golang.org/x/sys/unix.Flock
func lock(descriptor, how int) error { return kernel.Error(use(descriptor).Lock(how)) }

//go2pins:stub syscall.fstatat
//go2pins:stub syscall.Fstatat
//go2pins:stub internal/syscall/unix.Fstatat
//go2pins:stub golang.org/x/sys/unix.Fstatat
func statAt(at int, path string, into *syscall.Stat_t, flags int) error {
	kernel.Point()
	return kernel.Error(kernel.Stat(at, path, flags&kernel.NoFollow == 0, into))
}

//go2pins:stub syscall.Mkdirat
//go2pins:stub internal/syscall/unix.Mkdirat
//go2pins:stub golang.org/x/sys/unix.Mkdirat
func mkdir(at int, path string, mode uint32) error {
	kernel.Point()
	return kernel.Error(kernel.Mkdir(at, path, mode))
}

//go2pins:stub syscall.unlinkat
//go2pins:stub internal/syscall/unix.Unlinkat
//go2pins:stub golang.org/x/sys/unix.Unlinkat
func unlink(at int, path string, flags int) error {
	const removeFolder = 0x200
	if kernel.Point(); flags&removeFolder != 0 {
		return kernel.Error(kernel.Rmdir(at, path))
	}
	return kernel.Error(kernel.Unlink(at, path))
}

//go2pins:stub syscall.Renameat
//go2pins:stub internal/syscall/unix.Renameat
//go2pins:stub golang.org/x/sys/unix.Renameat
func rename(oldAt int, oldPath string, at int, path string) error {
	kernel.Point()
	return kernel.Error(kernel.Rename(oldAt, oldPath, at, path))
}

//go2pins:stub syscall.linkat
//go2pins:stub internal/syscall/unix.Linkat
//go2pins:stub golang.org/x/sys/unix.Linkat
func link(oldAt int, oldPath string, at int, path string, flags int) error {
	const follow = 0x400
	kernel.Point()
	return kernel.Error(kernel.Link(oldAt, oldPath, at, path, flags&follow != 0))
}

//go2pins:stub syscall.symlinkat
//go2pins:stub internal/syscall/unix.Symlinkat
//go2pins:stub golang.org/x/sys/unix.Symlinkat
func symlink(target string, at int, path string) error {
	kernel.Point()
	return kernel.Error(kernel.Symlink(target, at, path))
}

//go2pins:stub syscall.readlinkat
//go2pins:stub internal/syscall/unix.Readlinkat
//go2pins:stub golang.org/x/sys/unix.Readlinkat
func readlink(at int, path string, buffer []byte) (int, error) {
	kernel.Point()
	target, failure := kernel.Readlink(at, path)
	return counted(copy(buffer, target), failure)
}

//go2pins:stub syscall.Truncate
//go2pins:stub golang.org/x/sys/unix.Truncate
func truncate(path string, size int64) error {
	kernel.Point()
	return kernel.Error(kernel.Truncate(path, size))
}

//go2pins:stub syscall.Fchmodat
//go2pins:stub internal/syscall/unix.Fchmodat
//go2pins:stub golang.org/x/sys/unix.Fchmodat
func chmod(at int, path string, mode uint32, flags int) error {
	kernel.Point()
	if _, failure := kernel.Readlink(at, path); failure == 0 && flags&kernel.NoFollow != 0 {
		return syscall.EOPNOTSUPP
	}
	return kernel.Error(kernel.Chmod(at, path, mode))
}

//go2pins:stub syscall.Fchownat
//go2pins:stub internal/syscall/unix.Fchownat
//go2pins:stub golang.org/x/sys/unix.Fchownat
func chown(at int, path string, user, group, flags int) error {
	kernel.Point()
	return kernel.Error(kernel.Chown(at, path, flags&kernel.NoFollow == 0, user, group))
}

//go2pins:stub syscall.utimensat
//go2pins:stub internal/syscall/unix.Utimensat
//go2pins:stub golang.org/x/sys/unix.utimensat
func setTimes(at int, path string, times *[2]syscall.Timespec, flags int) error {
	kernel.Point()
	return kernel.Error(kernel.SetTimes(at, path, flags&kernel.NoFollow == 0, times))
}

//go2pins:stub syscall.Faccessat
//go2pins:stub golang.org/x/sys/unix.Faccessat
func access(at int, path string, rights uint32, _ int) error {
	kernel.Point()
	return kernel.Error(kernel.Access(at, path, rights))
}

//go2pins:stub syscall.Chdir
//go2pins:stub golang.org/x/sys/unix.Chdir
func chdir(path string) error {
	kernel.Point()
	return kernel.Error(kernel.Chdir(path))
}

//go2pins:stub syscall.Getwd
//go2pins:stub golang.org/x/sys/unix.Getwd
func getwd() (string, error) {
	kernel.Point()
	path, failure := kernel.Getwd()
	return path, kernel.Error(failure)
}

//go2pins:stub syscall.Umask
//go2pins:stub golang.org/x/sys/unix.Umask
func umask(mask int) int {
	sched.Assume("the process starts with the umask 022")
	kernel.Point()
	return kernel.Umask(mask)
}
