package testing

import (
	"strconv"
	"time"
	"unsafe"

	"go2pins/models/race"
	"go2pins/models/sched"
)

func (t *T) Run(name string, test func(*T)) bool {
	if t.inBubble {
		panic("testing: t.Run called inside synctest bubble")
	}
	if t.cleaning && !t.done {
		panic("testing: t.Run called during t.Cleanup")
	}
	name = t.name + "/" + t.more().uniqueName(name)
	if !t.isCompanion && !sched.SelectsTest(name) {
		return true
	}
	return (&T{common{name: name, parent: &t.common, isCompanion: t.isCompanion}}).start(test)
}

func (r *rare) uniqueName(name string) string {
	printable := ""
	for _, char := range name {
		switch quoted := strconv.QuoteRune(char); {
		case isSpace(char):
			printable += "_"
		case strconv.IsPrint(char):
			printable += string(char)
		default:
			printable += quoted[1 : len(quoted)-1]
		}
	}
	earlier := 0
	for _, other := range r.subtests {
		if other == printable {
			earlier++
		}
	}
	r.subtests = append(r.subtests, printable)
	if earlier == 0 && name != "" {
		return printable
	}
	return printable + "#" + strconv.Itoa(earlier/10) + strconv.Itoa(earlier%10)
}

// Parallel does nothing more for an entry that runs without a companion.
//
//go2pins:role parallel
func (t *T) Parallel() {
	switch {
	case t.isParallel:
		panic("testing: t.Parallel called multiple times")
	case t.inBubble:
		panic("testing: t.Parallel called inside synctest bubble")
	case t.deniesParallel:
		panic(parallelConflict)
	}
	if t.isParallel = true; t.parent == nil {
		return
	}
	sched.BeforeRelease(unsafe.Pointer(&t.signalled))
	t.parent.rare.parallel = append(t.parent.rare.parallel, &t.common)
	t.signal(&t.signalled)
	sched.Await(&t.admitted, 1, 1)
	race.Acquire(unsafe.Pointer(t.parent.rare))
}

// runParallel lets all run at once, as under a large -parallel.
func (r *rare) runParallel() {
	sched.BeforeRelease(unsafe.Pointer(r))
	for _, subtest := range r.parallel {
		subtest.admitted = 1
	}
	race.Release(unsafe.Pointer(r))
	for _, subtest := range r.parallel {
		if subtest.ended == 0 {
			subtest.waiter = sched.Number()
			sched.PassLead(subtest.waiter, subtest.goroutine)
			sched.Await(&subtest.ended, 1, 1)
		}
		race.Acquire(unsafe.Pointer(&subtest.ended))
	}
	r.parallel = nil
}

// Deadline is that of the default -timeout, although the model lets a test run past it.
func (t *T) Deadline() (deadline time.Time, ok bool) {
	if t.inBubble {
		panic("testing: t.Deadline called inside synctest bubble")
	}
	return time.Unix(sched.Epoch+10*60, 0), true
}

// RunInBubble is for the model of testing/synctest.
func RunInBubble(t *T, test func(*T)) (passed bool) {
	if t.cleaning {
		panic("testing: synctest.Run called during t.Cleanup")
	}
	return (&T{common{name: t.name, parent: &t.common, inBubble: true}}).start(test)
}
