package kernel

import (
	"syscall"
	"unsafe"

	"go2pins/models/sched"
)

// opened is an open file or folder.
type opened struct {
	file   *File
	node   *inode
	offset int64
	// listed is the last name of a folder that has been read.
	listed string
}

func Open(at int, path string, flags int, mode uint32) (int, Errno) {
	const temporary, pathOnly = 0x400000, 0x200000
	if flags&(temporary|pathOnly) != 0 {
		sched.NotModelled("a file that is opened with O_TMPFILE or O_PATH")
	}
	creates, follow := flags&syscall.O_CREAT != 0, always
	exclusive := creates && flags&syscall.O_EXCL != 0
	switch stops := flags&syscall.O_NOFOLLOW != 0; {
	case exclusive, creates && stops:
		follow = never
	case creates:
		follow = unlessSlash
	case stops:
		follow = beforeSlash
	}
	rights := [...]uint32{mayRead, mayWrite, mayRead | mayWrite, mayRead | mayWrite}[flags&syscall.O_ACCMODE]
	if flags&syscall.O_TRUNC != 0 {
		rights |= mayWrite
	}
	p, failure := resolve(at, path, follow)
	n := p.node
	switch {
	case failure != 0:
		return -1, failure
	case creates && p.slash && p.isNamed():
		return -1, syscall.EISDIR
	case n == nil && !creates:
		return -1, syscall.ENOENT
	case n == nil && p.mayChange() != 0:
		return -1, p.mayChange()
	case n == nil:
		n = newInode(syscall.S_IFREG | mode&0o7777&^mask)
		p.folder.change(p.name, n)
	case exclusive:
		return -1, syscall.EEXIST
	case !n.isFolder() && (p.slash || flags&syscall.O_DIRECTORY != 0):
		return -1, syscall.ENOTDIR
	case n.is(syscall.S_IFLNK):
		return -1, syscall.ELOOP
	case n.isFolder() && (creates || rights&mayWrite != 0):
		return -1, syscall.EISDIR
	case !n.permits(rights):
		return -1, syscall.EACCES
	case n.is(syscall.S_IFSOCK):
		return -1, syscall.ENXIO
	case flags&syscall.O_TRUNC != 0 && n.is(syscall.S_IFREG):
		n.truncate(0)
	}
	f := &File{flags: int32(flags & (syscall.O_ACCMODE | syscall.O_APPEND | syscall.O_NONBLOCK))}
	if f.object = n.device; n.device == 0 {
		f.object = &opened{file: f, node: n}
	}
	return install(f, 0), 0
}

func (o *opened) isReady(Direction) bool { return true }
func (o *opened) stat(s *syscall.Stat_t) { o.node.stat(s) }
func (o *opened) release()               { o.unlock() }

func (o *opened) read(buffer []byte) (int, Errno) {
	if o.node.isFolder() {
		return 0, syscall.EISDIR
	}
	n := o.node.readAt(buffer, o.offset)
	o.offset += int64(n)
	return n, 0
}

func (o *opened) write(data []byte) (int, Errno) {
	if o.file.flags&syscall.O_APPEND != 0 && len(data) > 0 {
		o.offset = o.node.size
	}
	o.node.writeAt(data, o.offset)
	o.offset += int64(len(data))
	return len(data), 0
}

// opened fails with otherwise for a pipe, a socket or a device.
func (f *File) opened(otherwise Errno) (*opened, Errno) {
	if !f.IsOpen() {
		return nil, syscall.EBADF
	}
	if o, ok := f.object.(*opened); ok {
		return o, 0
	}
	return nil, otherwise
}

func (f *File) inode() (*inode, Errno) {
	o, failure := f.opened(syscall.EINVAL)
	if failure != 0 {
		return nil, failure
	}
	return o.node, 0
}

func (f *File) isDevice() bool {
	_, is := f.object.(device)
	return is || f.object == standardInput{}
}

func (f *File) ReadAt(buffer []byte, offset int64) (int, Errno) {
	o, failure := f.opened(syscall.ESPIPE)
	switch {
	case offset < 0:
		return 0, syscall.EINVAL
	case f.isDevice():
		return f.Read(buffer)
	case failure != 0:
		return 0, failure
	case !f.allows(Reading):
		return 0, syscall.EBADF
	case o.node.isFolder():
		return 0, syscall.EISDIR
	}
	return o.node.readAt(buffer, offset), 0
}

func (f *File) WriteAt(data []byte, offset int64) (int, Errno) {
	o, failure := f.opened(syscall.ESPIPE)
	switch {
	case offset < 0:
		return 0, syscall.EINVAL
	case f.isDevice():
		return f.Write(data)
	case failure != 0:
		return 0, failure
	case !f.allows(Writing):
		return 0, syscall.EBADF
	case f.flags&syscall.O_APPEND != 0:
		offset = o.node.size
	}
	o.node.writeAt(data, offset)
	return len(data), 0
}

// SeekTo is lseek.
func (f *File) SeekTo(offset int64, whence int) (int64, Errno) {
	o, failure := f.opened(syscall.ESPIPE)
	switch {
	case f.isDevice():
		return 0, 0
	case failure != 0:
		return -1, failure
	case o.node.isFolder() && (offset != 0 || whence != 0), whence == 3, whence == 4:
		sched.NotModelled("a seek within a folder, or to a hole")
	case whence == 1:
		offset += o.offset
	case whence == 2:
		offset += o.node.size
	case whence != 0:
		return -1, syscall.EINVAL
	}
	if offset < 0 {
		return -1, syscall.EINVAL
	}
	o.offset, o.listed = offset, ""
	return offset, 0
}

func (f *File) Truncate(size int64) Errno {
	n, failure := f.inode()
	switch {
	case failure != 0:
		return failure
	case size < 0 || !f.allows(Writing):
		return syscall.EINVAL
	}
	n.truncate(size)
	return 0
}

// Allocate is fallocate.
func (f *File) Allocate(mode uint32, offset, size int64) Errno {
	const keepSize = 1
	o, failure := f.opened(syscall.ESPIPE)
	switch {
	case failure != 0:
		return failure
	case offset < 0 || size <= 0:
		return syscall.EINVAL
	case !f.allows(Writing):
		return syscall.EBADF
	case mode > keepSize:
		sched.NotModelled("this mode of fallocate")
	case mode == 0 && offset+size > o.node.size:
		o.node.truncate(offset + size)
	}
	return 0
}

func (f *File) Sync() Errno {
	if f.IsOutput() {
		return 0 // as when it goes to a file
	}
	_, failure := f.inode()
	return failure
}

func (f *File) Chmod(mode uint32) Errno {
	o, failure := f.opened(0)
	if o == nil {
		return failure
	}
	return o.node.chmod(mode)
}

// ReadFolder is getdents64, without "." and "..".
func (f *File) ReadFolder(buffer []byte) (n int, failure Errno) {
	o, failure := f.opened(syscall.ENOTDIR)
	switch {
	case failure != 0:
		return 0, failure
	case !o.node.isFolder():
		return 0, syscall.ENOTDIR
	case o.node.links == 0:
		return 0, syscall.ENOENT
	}
	const header = int(unsafe.Offsetof(syscall.Dirent{}.Name))
	for _, e := range o.node.list() {
		if e.name <= o.listed {
			continue
		}
		size := (header + len(e.name) + 8) &^ 7
		if n+size > len(buffer) {
			if n == 0 {
				return 0, syscall.EINVAL
			}
			break
		}
		record := buffer[n : n+size]
		clear(record)
		for i := range 8 {
			record[i] = byte(e.node.number >> (8 * i))
		}
		record[16], record[17], record[18] = byte(size), byte(size>>8), byte(e.node.mode>>12)
		copy(record[header:], e.name)
		n, o.listed = n+size, e.name
	}
	return n, 0
}
