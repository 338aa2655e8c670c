package kernel

import (
	"syscall"

	"go2pins/models/sched"
)

// The calls on paths. Where several errors apply, each gives the one that Linux checks first.

var mask uint32 = 0o022

func Umask(changed int) (old int) {
	old, mask = int(mask), uint32(changed)&0o777
	return old
}

func Stat(at int, path string, follows bool, into *syscall.Stat_t) Errno {
	n, failure := find(at, path, follows)
	if failure == 0 {
		n.stat(into)
	}
	return failure
}

func Access(at int, path string, rights uint32) Errno {
	n, failure := find(at, path, true)
	if failure == 0 && !n.permits(rights) {
		return syscall.EACCES
	}
	return failure
}

func Mkdir(at int, path string, mode uint32) Errno {
	p, failure := vacancy(at, path, true)
	if failure == 0 {
		p.folder.change(p.name, newInode(syscall.S_IFDIR|mode&0o1777&^mask))
	}
	return failure
}

func Symlink(target string, at int, path string) Errno {
	if target == "" {
		return syscall.ENOENT
	}
	p, failure := vacancy(at, path, false)
	if failure == 0 {
		n := newInode(syscall.S_IFLNK | 0o777)
		n.target, n.size = target, int64(len(target))
		p.folder.change(p.name, n)
	}
	return failure
}

func Readlink(at int, path string) (string, Errno) {
	n, failure := find(at, path, false)
	switch {
	case failure != 0:
		return "", failure
	case !n.is(syscall.S_IFLNK):
		return "", syscall.EINVAL
	}
	return n.target, 0
}

func Link(oldAt int, oldPath string, at int, path string, follows bool) Errno {
	n, failure := find(oldAt, oldPath, follows)
	if failure != 0 {
		return failure
	}
	p, failure := vacancy(at, path, false)
	switch {
	case failure != 0:
		return failure
	case n.isFolder():
		return syscall.EPERM
	}
	p.folder.change(p.name, n)
	return 0
}

func Unlink(at int, path string) Errno {
	p, failure := resolve(at, path, never)
	switch {
	case failure != 0:
		return failure
	case p.node == nil:
		return syscall.ENOENT
	case !p.isNamed() || p.slash && p.node.isFolder():
		return syscall.EISDIR
	case p.slash:
		return syscall.ENOTDIR
	case p.mayChange() != 0:
		return p.mayChange()
	case p.node.isFolder():
		return syscall.EISDIR
	}
	p.folder.change(p.name, nil)
	return 0
}

func Rmdir(at int, path string) Errno {
	p, failure := resolve(at, path, never)
	switch {
	case failure != 0:
		return failure
	case p.name == "":
		return syscall.EBUSY
	case p.name == ".":
		return syscall.EINVAL
	case p.name == "..":
		return syscall.ENOTEMPTY
	case p.node == nil:
		return syscall.ENOENT
	case p.mayChange() != 0:
		return p.mayChange()
	case !p.node.isFolder():
		return syscall.ENOTDIR
	case len(p.node.list()) > 0:
		return syscall.ENOTEMPTY
	}
	p.folder.change(p.name, nil)
	return 0
}

// contains is also true of the folder itself.
func (n *inode) contains(folder *inode) bool {
	for folder != n && folder != root {
		folder = folder.parent
	}
	return folder == n
}

func Rename(oldAt int, oldPath string, at int, path string) Errno {
	from, failure := resolve(oldAt, oldPath, never)
	if failure != 0 {
		return failure
	}
	to, failure := resolve(at, path, never)
	switch {
	case failure != 0:
		return failure
	case !from.isNamed() || !to.isNamed():
		return syscall.EBUSY
	case from.node == nil:
		return syscall.ENOENT
	case !from.node.isFolder() && (from.slash || to.slash):
		return syscall.ENOTDIR
	case from.node.contains(to.folder):
		return syscall.EINVAL
	case to.node != nil && to.node.contains(from.folder):
		return syscall.ENOTEMPTY
	case from.node == to.node:
		return 0
	case from.mayChange() != 0:
		return from.mayChange()
	case to.mayChange() != 0:
		return to.mayChange()
	case to.node != nil && from.node.isFolder() && !to.node.isFolder():
		return syscall.ENOTDIR
	case to.node != nil && !from.node.isFolder() && to.node.isFolder():
		return syscall.EISDIR
	case from.node.isFolder() && from.folder != to.folder && !from.node.permits(mayWrite):
		return syscall.EACCES
	case to.node != nil && to.node.isFolder() && len(to.node.list()) > 0:
		return syscall.ENOTEMPTY
	}
	from.folder.change(from.name, nil)
	to.folder.change(to.name, from.node)
	return 0
}

func Truncate(path string, size int64) Errno {
	if size < 0 {
		return syscall.EINVAL
	}
	n, failure := find(WorkingFolder, path, true)
	switch {
	case failure != 0:
		return failure
	case n.isFolder():
		return syscall.EISDIR
	case !n.is(syscall.S_IFREG):
		return syscall.EINVAL
	case !n.permits(mayWrite):
		return syscall.EACCES
	}
	n.truncate(size)
	return 0
}

func Chmod(at int, path string, mode uint32) Errno {
	n, failure := find(at, path, true)
	if failure != 0 {
		return failure
	}
	return n.chmod(mode)
}

func (n *inode) chmod(mode uint32) Errno {
	if n.foreign || n.device != 0 {
		return syscall.EPERM
	}
	n.mode = n.mode&syscall.S_IFMT | mode&0o7777
	return 0
}

func Chown(at int, path string, follows bool, user, group int) Errno {
	_, failure := find(at, path, follows)
	if failure == 0 {
		KeepOwner(user, group)
	}
	return failure
}

// KeepOwner returns if a change of owner changes nothing. Whether another succeeds depends on who runs the test.
func KeepOwner(user, group int) {
	if user != -1 && user != User || group != -1 && group != Group {
		sched.NotModelled("a change of a file's owner")
	}
}

// SetTimes is utimensat. Without times, both become the present.
func SetTimes(at int, path string, follows bool, times *[2]syscall.Timespec) Errno {
	const present, omitted = 1<<30 - 1, 1<<30 - 2
	if times != nil && times[0].Nsec == omitted && times[1].Nsec == omitted {
		return 0
	}
	n, failure := find(at, path, follows)
	if failure != 0 {
		return failure
	}
	for i, field := range [...]*int64{&n.accessed, &n.modified} {
		if times == nil || times[i].Nsec == present {
			*field = now()
		} else if times[i].Nsec != omitted {
			*field = times[i].Nano()
		}
	}
	return 0
}

// RemoveAll is os.RemoveAll for a folder. It has scheduling points of its own, and fails as the original does if
// another goroutine adds a file between the emptying and the removal.
func RemoveAll(path string) Errno {
	Point()
	n, failure := find(WorkingFolder, path, false)
	if failure == syscall.ENOENT {
		return 0
	} else if failure != 0 {
		return failure
	} else if !n.isFolder() {
		return Unlink(WorkingFolder, path)
	}
	if failure := n.empty(); failure != 0 {
		return failure
	}
	Point()
	if failure := Rmdir(WorkingFolder, path); failure != syscall.ENOENT {
		return failure
	}
	return 0
}

func (n *inode) empty() Errno {
	for _, e := range n.list() {
		if !n.permits(mayRead | mayWrite | mayExecute) {
			return syscall.EACCES
		}
		if e.node.isFolder() {
			if failure := e.node.empty(); failure != 0 {
				return failure
			}
			if Point(); len(e.node.list()) > 0 {
				return syscall.ENOTEMPTY
			}
		}
		n.put(e.name, nil)
	}
	return 0
}
