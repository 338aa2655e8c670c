package sync

import (
	"unsafe"

	"go2pins/models/race"
	"go2pins/models/sched"
)

type Once struct{ state uint32 }

const (
	done = 1 + iota
	running
)

//go2pins:frame sync.(*Once).doSlow sync/once.go
//go2pins:frame sync.(*Once).Do sync/once.go
func (o *Once) Do(f func()) {
	// Once it is done nothing changes any more, so the moment of a later call does not matter.
	if o.state != done {
		sched.Await(&o.state, running, 0)
	}
	if o.state == done {
		race.Acquire(unsafe.Pointer(o))
		race.UseLock(&o.state)
		return
	}
	o.state = running
	race.ChangeLock(&o.state)
	sched.NoteOther(unsafe.Pointer(o))
	defer o.finish()
	f()
}

func (o *Once) finish() {
	race.ChangeLock(&o.state)
	sched.Point(unsafe.Pointer(o))
	o.state = done
	race.Release(unsafe.Pointer(o))
}
