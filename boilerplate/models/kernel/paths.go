package kernel

import "syscall"

// WorkingFolder stands in for a descriptor, in the calls that take a path relative to one.
const WorkingFolder = -100

// NoFollow is the flag AT_SYMLINK_NOFOLLOW.
const NoFollow = 0x100

const (
	longestName = 255
	longestPath = 4095
	mostLinks   = 40
)

// firstName is empty at the end of a path.
func firstName(path string) (name, rest string) {
	start := 0
	for start < len(path) && path[start] == '/' {
		start++
	}
	end := start
	for end < len(path) && path[end] != '/' {
		end++
	}
	return path[start:end], path[end:]
}

func join(folder, name string) string {
	if folder == "/" {
		return folder + name
	}
	return folder + "/" + name
}

// path is that of a folder, or empty if it has been removed.
func (n *inode) path() string {
	if n == root {
		return "/"
	}
	for _, e := range n.parent.entries {
		if e.node == n {
			return join(n.parent.path(), e.name)
		}
	}
	return ""
}

// place is where a path leads: a name in a folder, and what has that name, if anything.
type place struct {
	folder *inode
	name   string
	node   *inode
	// slash says that the path ends in one.
	slash bool
}

// isNamed is false for a path that ends in "." or "..", and for the root.
func (p *place) isNamed() bool { return p.name != "" && p.name != "." && p.name != ".." }

// following says what becomes of a link at the end of a path.
type following int

const (
	never following = iota
	beforeSlash
	unlessSlash
	always
)

func resolve(at int, path string, follow following) (p place, failure Errno) {
	for i := range len(path) {
		if path[i] == 0 {
			return p, syscall.EINVAL
		}
	}
	start := workingFolder
	switch {
	case path == "":
		return p, syscall.ENOENT
	case len(path) > longestPath:
		return p, syscall.ENAMETOOLONG
	case at != WorkingFolder && path[0] != '/':
		if start, failure = Lookup(at).inode(); failure == syscall.EINVAL {
			return p, syscall.ENOTDIR
		} else if failure != 0 {
			return p, failure
		}
	}
	p = place{folder: start, node: start}
	for links := 0; ; links++ {
		if path[0] == '/' {
			p = place{folder: root, node: root}
		}
		if path, failure = p.walk(path, follow); failure != 0 || path == "" {
			return p, failure
		}
		if links == mostLinks {
			return p, syscall.ELOOP
		}
	}
}

// walk goes on to the end of a path, or to a link, for which it returns the path that remains.
func (p *place) walk(path string, follow following) (remains string, failure Errno) {
	for name, rest := firstName(path); name != ""; name, rest = firstName(rest) {
		switch folder := p.node; {
		case folder == nil:
			return "", syscall.ENOENT
		case !folder.isFolder():
			return "", syscall.ENOTDIR
		case !folder.permits(mayExecute):
			return "", syscall.EACCES
		case len(name) > longestName:
			return "", syscall.ENAMETOOLONG
		case name == ".":
			*p = place{folder, name, folder, rest != ""}
		case name == "..":
			*p = place{folder, name, folder.parent, rest != ""}
		default:
			*p = place{folder, name, folder.child(name), rest != ""}
		}
		if p.node == nil || !p.node.is(syscall.S_IFLNK) {
			continue
		}
		if next, _ := firstName(rest); next != "" || follow == always || follow == beforeSlash && p.slash || follow == unlessSlash && !p.slash {
			remains, p.node = p.node.target+rest, p.folder
			return remains, 0
		}
	}
	return "", 0
}

// find resolves a path that must lead to something.
func find(at int, path string, follows bool) (*inode, Errno) {
	follow := beforeSlash
	if follows {
		follow = always
	}
	p, failure := resolve(at, path, follow)
	switch {
	case failure != 0:
		return nil, failure
	case p.node == nil:
		return nil, syscall.ENOENT
	case p.slash && !p.node.isFolder():
		return nil, syscall.ENOTDIR
	}
	return p.node, 0
}

// mayChange is for a call that adds a name to the folder, or removes one.
func (p *place) mayChange() Errno {
	switch {
	case p.folder.links == 0:
		return syscall.ENOENT
	case !p.folder.permits(mayWrite | mayExecute):
		return syscall.EACCES
	}
	return 0
}

// vacancy resolves a path that is to be made.
func vacancy(at int, path string, isFolder bool) (place, Errno) {
	p, failure := resolve(at, path, never)
	switch {
	case failure != 0:
		return p, failure
	case p.node != nil:
		return p, syscall.EEXIST
	case p.slash && !isFolder:
		return p, syscall.ENOENT
	}
	return p, p.mayChange()
}

func Getwd() (string, Errno) {
	if workingFolder.links == 0 {
		return "", syscall.ENOENT
	}
	return workingFolder.path(), 0
}

func Chdir(path string) Errno {
	n, failure := find(WorkingFolder, path, true)
	return enter(n, failure)
}

func (f *File) Chdir() Errno { return enter(f.inode()) }

func enter(n *inode, failure Errno) Errno {
	switch {
	case failure != 0:
		return failure
	case !n.isFolder():
		return syscall.ENOTDIR
	case !n.permits(mayExecute):
		return syscall.EACCES
	}
	workingFolder = n
	return 0
}
