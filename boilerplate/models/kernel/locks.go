package kernel

import (
	"syscall"

	"go2pins/models/sched"
)

// fileLock is one that flock has taken.
type fileLock struct {
	owner     *opened
	exclusive bool
	released  uint32
}

// Lock is flock. It has further scheduling points if it has to wait.
func (f *File) Lock(how int) Errno {
	o, failure := f.opened(0)
	kind := how &^ syscall.LOCK_NB
	switch {
	case failure != 0:
		return failure
	case o == nil:
		sched.NotModelled("a lock on something that is no file")
	case kind != syscall.LOCK_SH && kind != syscall.LOCK_EX && kind != syscall.LOCK_UN:
		return syscall.EINVAL
	}
	if o.unlock(); kind == syscall.LOCK_UN {
		return 0
	}
	for len(o.node.locks) > 0 && (kind == syscall.LOCK_EX || o.node.locks[0].exclusive) {
		if how&syscall.LOCK_NB != 0 {
			return syscall.EWOULDBLOCK
		}
		sched.Await(&o.node.locks[0].released, goAhead, goAhead)
	}
	o.node.locks = append(o.node.locks, &fileLock{owner: o, exclusive: kind == syscall.LOCK_EX})
	return 0
}

func (o *opened) unlock() {
	for i, lock := range o.node.locks {
		if lock.owner == o {
			lock.released = goAhead
			o.node.locks = append(append([]*fileLock(nil), o.node.locks[:i]...), o.node.locks[i+1:]...)
			return
		}
	}
}
