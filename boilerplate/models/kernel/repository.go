package kernel

import (
	"syscall"

	"go2pins/models/sched"
)

// The tree of files starts with /tmp, a few devices, and the repository at its real path. A file of the repository
// enters the state when it is first looked up, and its contents only when it is written to.

// locations are absolute, and empty if the model was not told.
//
//go2pins:native native/system.Locations leaf
func locations() (repository, folder string) { panic(native) }

// describeOrigin gives mode 0 for a name that the repository does not have.
//
//go2pins:native native/system.Describe leaf
func describeOrigin(path string) (mode uint32, size int64, number uint64, target string) {
	panic(native)
}

// listOrigin has a slash after each name.
//
//go2pins:native native/system.List leaf
func listOrigin(path string) string { panic(native) }

//go2pins:native native/system.Read leaf
func readOrigin(path string, offset int64, size int) string { panic(native) }

// checkedOut is the time of the files that the program finds.
const checkedOut = (sched.Epoch - 3600) * 1e9

var root, workingFolder = mount()

func mount() (top, working *inode) {
	folder := func(parent *inode, name string, mode uint32) *inode {
		inodes++
		n := &inode{mode: syscall.S_IFDIR | mode, number: inodes, modified: checkedOut, accessed: checkedOut, foreign: true}
		if parent != nil {
			parent.put(name, n)
		}
		return n
	}
	top = folder(nil, "", 0o555)
	top.parent, top.links = top, 1
	folder(top, "tmp", syscall.S_ISVTX|0o777).foreign = false
	devices := folder(top, "dev", 0o555)
	for i, name := range [...]string{"null", "zero", "full", "random", "urandom"} {
		d := min(device(i+1), random)
		devices.put(name, &inode{mode: syscall.S_IFCHR | 0o666, number: uint64(d), device: d, modified: checkedOut})
	}
	repository, rest := locations()
	if repository == "" {
		return top, folder(top, "src", 0o755)
	}
	working = top
	for name, rest := firstName(repository); name != ""; name, rest = firstName(rest) {
		if index, found := working.search(name); found {
			working = working.entries[index].node
		} else {
			working = folder(working, name, 0o755)
		}
	}
	working.foreign, working.origin = false, "."
	for name, rest := firstName(rest[len(repository):]); name != ""; name, rest = firstName(rest) {
		next := folder(working, name, 0o755)
		next.foreign, next.origin = false, working.origin+"/"+name
		working = next
	}
	return top, working
}

// child is nil if the folder has no such name.
func (n *inode) child(name string) *inode {
	if index, found := n.search(name); found {
		return n.entries[index].node
	}
	if n.foreign {
		refuseForeign(n, name)
	}
	if n.origin == "" {
		return nil
	}
	path := n.origin + "/" + name
	mode, size, number, target := describeOrigin(path)
	if mode == 0 {
		return nil
	}
	node := &inode{mode: mode, size: size, number: number, target: target, origin: path, modified: checkedOut, accessed: checkedOut}
	n.put(name, node)
	return node
}

// refuseForeign returns only for a name that a machine is not expected to have, such as /nonexistent.
func refuseForeign(folder *inode, name string) {
	if folder == root {
		switch name {
		case "bin", "boot", "etc", "home", "lib", "lib32", "lib64", "media", "mnt", "opt", "proc", "root", "run", "sbin",
			"snap", "srv", "sys", "usr", "var":
		default:
			sched.Assume("/" + name + " does not exist")
			return
		}
	}
	sched.NotModelled("a file outside the repository, at " + join(folder.path(), name))
}

// list completes the entries of a folder.
func (n *inode) list() []entry {
	if n.foreign {
		sched.NotModelled("a folder outside the repository, at " + n.path())
	}
	if n.origin != "" {
		for name, rest := firstName(listOrigin(n.origin)); name != ""; name, rest = firstName(rest) {
			n.child(name)
		}
		var present []entry
		for _, e := range n.entries {
			if e.node != nil {
				present = append(present, e)
			}
		}
		n.entries, n.origin = present, ""
	}
	return n.entries
}
