// Package testing models `go test -run` of one test: how it and its subtests start, wait and end.
//
// A subtest has a goroutine too, but it runs beside others only after Parallel.
//
//go2pins:unwatched
//go2pins:role sequential
package testing

import (
	"context"
	"unsafe"

	"go2pins/models/process"
	"go2pins/models/race"
	"go2pins/models/sched"
	"go2pins/models/support"
)

//go2pins:replace
type common struct {
	// name is empty in a T that the program made itself, whose failures are not the test's.
	name   string
	parent *common
	// rare is made on demand, so that most states do without it.
	rare *rare
	// signalled lets Run return. The other two are for a parallel subtest.
	signalled, admitted, ended uint32
	// goroutine is the number of the test's own, and waiter that of the one that waits for it.
	goroutine, waiter uint8

	failed, skipped, finished, cleaning, done bool
	isParallel, deniesParallel, inBubble      bool
	// aborts says that the test ended by FailNow on an ancestor, so that its caller must end too.
	aborts bool
	// isCompanion says that the test only runs beside the entry, and that its failures are another entry's.
	isCompanion bool
}

type rare struct {
	cleanups []func()
	subtests []string
	parallel []*common
	context  context.Context
	cancel   func()
	// artifacts is the answer of ArtifactDir.
	artifacts string
	// temporary is the folder in which TempDir has made so many others.
	temporary string
	folders   int
	fuzzing   *fuzzing
}

type T struct{ common }

type M struct {
	name string
	test func(*T)
}

func Init()             {}
func Short() bool       { return sched.IsShort() }
func Verbose() bool     { return sched.IsVerbose() }
func Testing() bool     { return sched.IsTest() }
func CoverMode() string { return "" }
func Coverage() float64 { return 0 }

// RunEntry is what the exporter calls for a test without a TestMain.
//
//go2pins:frame testing.tRunner testing/testing.go
func RunEntry(name string, test func(*T)) {
	process.ParseFlags()
	if sched.BeginTest(); runWithCompanion != nil {
		runWithCompanion(name)
		return
	}
	t := &T{common{name: name}}
	defer t.finish()
	test(t)
	t.finished = true
}

// RunTestMain is what it calls otherwise. What TestMain itself starts is no goroutine of the test's.
//
//go2pins:frame main.main _testmain.go
//go2pins:frame runtime.main runtime/proc.go
func RunTestMain(name string, test func(*T), testMain func(*M)) {
	process.Phase, process.MainGoroutine = process.BeforeTests, sched.Number()
	sched.SetBackground(true)
	sched.Rename("TestMain")
	testMain(&M{name, test})
	process.EndTestMain()
}

func (m *M) Run() int {
	process.ParseFlags()
	sched.BeginTest()
	process.Phase = process.Testing
	sched.SetBackground(false)
	var passed bool
	if runWithCompanion != nil {
		passed = runWithCompanion(m.name)
	} else {
		passed = (&T{common{name: m.name}}).start(m.test)
	}
	sched.SetBackground(true)
	if process.Phase = process.AfterPassing; passed {
		return 0
	}
	process.Phase = process.AfterFailing
	return 1
}

// lock stands for a critical section of the test's mutex, which lasts until the next scheduling point.
func (c *common) lock() {
	p := unsafe.Pointer(c)
	sched.Point(p)
	race.Acquire(p)
	race.Release(p)
}

func (c *common) more() *rare {
	if c.rare == nil {
		c.rare = new(rare)
	}
	return c.rare
}

// start runs the test in a goroutine of its own, until it has ended or called Parallel.
func (t *T) start(test func(*T)) (passed bool) {
	t.waiter = sched.Number()
	sched.HandOver()
	go t.run(test)
	sched.Await(&t.signalled, 1, 1)
	race.Acquire(unsafe.Pointer(&t.signalled))
	if t.aborts {
		support.Goexit()
	}
	return !t.failed
}

//go2pins:frame testing.tRunner testing/testing.go
func (t *T) run(test func(*T)) {
	t.goroutine = sched.Number()
	sched.Rename(t.name)
	sched.PassLead(t.waiter, t.goroutine)
	defer t.finish()
	test(t)
	t.finished = true
}

// signal must come directly after a scheduling point. Whether the waiter has come or will find the word set makes no
// difference: it has the lead afterwards if it had it before it waited.
func (c *common) signal(word *uint32) {
	sched.Begin()
	*word = 1
	race.Release(unsafe.Pointer(word))
	sched.PassLead(c.goroutine, c.waiter)
	sched.EndRelease(unsafe.Pointer(&c.signalled), unsafe.Offsetof(c.failed)-unsafe.Offsetof(c.signalled))
}

func (c *common) finish() {
	defer c.complete()
	if c.rare != nil && c.rare.parallel != nil && !sched.IsPanicking() {
		c.rare.runParallel()
	}
	c.cleanUp()
}

// cleanUp ends with a scheduling point.
func (c *common) cleanUp() {
	c.lock()
	if c.cleaning = true; c.rare == nil {
		return
	}
	next, last := c.rare.cancel, len(c.rare.cleanups)-1
	if next != nil {
		c.rare.cancel = nil
	} else if last >= 0 {
		next, c.rare.cleanups[last] = c.rare.cleanups[last], nil
		c.rare.cleanups = c.rare.cleanups[:last]
	} else {
		return
	}
	defer c.cleanUp()
	next()
}

const strayGoexit = "test executed panic(nil) or runtime.Goexit"

func (c *common) complete() {
	if sched.IsPanicking() {
		return
	}
	if !c.finished {
		for p := c.parent; p != nil; p = p.parent {
			c.aborts = c.aborts || p.finished
		}
		if !c.aborts || c.isParallel {
			sched.Crash("panic: "+strayGoexit, 0)
		}
		c.fail(strayGoexit + ": subtest may have called FailNow on a parent test")
	}
	if c.parent == nil && !c.skipped {
		sched.NoteFinish()
	}
	if c.done = true; c.signalled == 0 {
		c.signal(&c.signalled)
	} else {
		c.signal(&c.ended)
	}
}

func (c *common) Cleanup(f func()) {
	c.lock()
	c.more().cleanups = append(c.more().cleanups, f)
}

// Context makes the context when it is first asked for, which no program can tell from the start of the test.
func (c *common) Context() context.Context {
	r := c.more()
	if r.context == nil {
		if r.context, r.cancel = context.WithCancel(context.Background()); c.cleaning {
			race.Acquire(unsafe.Pointer(c))
			r.cancel()
		}
	}
	return r.context
}
