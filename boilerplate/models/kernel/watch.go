package kernel

import (
	"unsafe"

	"go2pins/models/sched"
)

// Watch lets goroutines wait for a file. It always knows whether a call could go ahead, so a call that has to wait is
// still one step.
type Watch struct {
	file *File
	next *Watch
	// ready has the bits goAhead and holderGoAhead.
	ready [2]uint32
	// An interrupted direction lets every call go ahead, to fail. One that is held is in the middle of a call.
	interrupted, held [2]bool
}

// Neither is 1, because a synctest bubble does not count a wait for I/O as durable.
const goAhead, holderGoAhead = 2, 4

func (w *Watch) Start(f *File) {
	w.file, w.next, f.watches = f, f.watches, w
	w.update()
}

// Stop lets all calls go ahead from now on.
func (w *Watch) Stop() {
	link := &w.file.watches
	for *link != w {
		link = &(*link).next
	}
	*link, w.next = w.next, nil
	w.interrupted = [2]bool{true, true}
	w.update()
}

func (w *Watch) IsInterrupted(d Direction) bool { return w.interrupted[d] }

func (w *Watch) Interrupt(d Direction, interrupted bool) {
	w.interrupted[d] = interrupted
	w.update()
}

func (w *Watch) Hold(d Direction, held bool) {
	if w.held[d] != held {
		w.held[d] = held
		w.update()
	}
}

// Await is a scheduling point.
func (w *Watch) Await(d Direction) {
	sched.Await(&w.ready[d], goAhead, goAhead)
	sched.NoteOther(unsafe.Pointer(w.file))
}

// AwaitAsHolder is Await for the goroutine that has called Hold.
func (w *Watch) AwaitAsHolder(d Direction) { sched.Await(&w.ready[d], holderGoAhead, holderGoAhead) }

func (w *Watch) update() {
	for d := Reading; d <= Writing; d++ {
		var ready uint32
		if w.interrupted[d] || w.file.IsReady(d) {
			if ready = holderGoAhead; !w.held[d] {
				ready |= goAhead
			}
		}
		if w.ready[d] != ready {
			w.ready[d] = ready
		}
	}
}

// IsReady reports that a call would not answer EAGAIN.
func (f *File) IsReady(d Direction) bool { return !f.allows(d) || f.object.isReady(d) }

// changed must follow all that can change whether the file is ready.
func (f *File) changed() {
	for w := f.watches; w != nil; w = w.next {
		w.update()
	}
}

// Await is the scheduling point before a read or write that waits in the kernel if the file is in blocking mode. Drop
// must follow the call if it returns true.
func (f *File) Await(d Direction) (held bool) {
	if f.Point(); !f.Blocks() || f.IsReady(d) {
		return false
	}
	f.Hold()
	w := new(Watch)
	w.Start(f)
	w.Await(d)
	w.Stop()
	return true
}
