package context

import (
	"context"
	"time"
	"unsafe"

	"go2pins/models/sched"
	"go2pins/models/support"
)

type timerCtx struct {
	cancelCtx
	// deadline is nil until some run has asked for it: a reading of the clock makes the time a part of every later
	// state, and then no loop closes.
	deadline *time.Time
}

func (c *timerCtx) Deadline() (time.Time, bool) {
	if c.deadline == nil {
		sched.ReadDeadline()
	}
	return *c.deadline, true
}

// deadlineText is native, since every program with a context would otherwise pay for the formatting of times.
//
//go2pins:native native/formatting.Deadline leaf
func deadlineText(deadline unsafe.Pointer, epoch int64) string {
	panic("a primitive runs only inside a model")
}

func (c *timerCtx) String() string {
	deadline, _ := c.Deadline()
	if zone := deadline.Location(); zone != time.Local && zone != time.UTC {
		support.Invent("the time zone in which a context prints its deadline")
	}
	return nameOf(c.Context) + ".WithDeadline(" + deadlineText(unsafe.Pointer(c.deadline), sched.Epoch) + ")"
}

func WithTimeout(parent context.Context, timeout time.Duration) (context.Context, context.CancelFunc) {
	return WithTimeoutCause(parent, timeout, nil)
}

func WithTimeoutCause(parent context.Context, timeout time.Duration, cause error) (context.Context, context.CancelFunc) {
	if parent == nil || sched.AreDeadlinesRead() || hasDeadline(parent) {
		return WithDeadlineCause(parent, time.Now().Add(timeout), cause)
	}
	return new(timerCtx).start(parent, timeout, cause)
}

func hasDeadline(c context.Context) bool {
	_, ok := c.Deadline()
	return ok
}

func WithDeadline(parent context.Context, deadline time.Time) (context.Context, context.CancelFunc) {
	return WithDeadlineCause(parent, deadline, nil)
}

func WithDeadlineCause(parent context.Context, deadline time.Time, cause error) (context.Context, context.CancelFunc) {
	if parent == nil {
		panic("cannot create context from nil parent")
	}
	if earlier, ok := parent.Deadline(); ok && earlier.Before(deadline) {
		return WithCancel(parent)
	}
	c := &timerCtx{deadline: &deadline}
	return c.start(parent, time.Until(deadline), cause)
}

func (c *timerCtx) start(parent context.Context, timeout time.Duration, cause error) (context.Context, context.CancelFunc) {
	c.attach(parent)
	if timeout <= 0 {
		c.end(context.DeadlineExceeded, cause)
		return c, c.stop
	}
	sched.Yield()
	if c.err == nil {
		c.hasTimer = true
		sched.StartTimer(unsafe.Pointer(c), func() { c.end(context.DeadlineExceeded, cause) }, int64(timeout), 0)
	}
	return c, c.stop
}
