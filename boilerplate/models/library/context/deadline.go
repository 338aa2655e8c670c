package context

import (
	"context"
	"time"
	"unsafe"

	"go2pins/models/sched"
)

type timerCtx struct {
	cancelCtx
	// deadline is nil in a program that cannot ask for it.
	deadline *time.Time
}

// A reading of the clock makes the time a part of every later state, and then no loop closes. So a timeout reads it
// only if the program can reach the Deadline method: a library initialises only the variables that something mentions.
var (
	timeoutByClock    func(context.Context, time.Duration, error) (context.Context, context.CancelFunc)
	deadlineIsReached = func() bool {
		timeoutByClock = func(parent context.Context, timeout time.Duration, cause error) (context.Context, context.CancelFunc) {
			return WithDeadlineCause(parent, time.Now().Add(timeout), cause)
		}
		return true
	}()
)

func (c *timerCtx) Deadline() (time.Time, bool) { return *c.deadline, deadlineIsReached }

// String leaves out the time, whose formatting every program with a context would otherwise pay for.
func (c *timerCtx) String() string { return nameOf(c.Context) + ".WithDeadline()" }

func WithTimeout(parent context.Context, timeout time.Duration) (context.Context, context.CancelFunc) {
	return WithTimeoutCause(parent, timeout, nil)
}

func WithTimeoutCause(parent context.Context, timeout time.Duration, cause error) (context.Context, context.CancelFunc) {
	if timeoutByClock != nil {
		return timeoutByClock(parent, timeout, cause)
	}
	return new(timerCtx).start(parent, timeout, cause)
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
	if c.err == nil && (c.deadline != nil || !c.inheritsDeadline(timeout)) {
		c.hasTimer = true
		sched.StartTimer(unsafe.Pointer(c), func() { c.end(context.DeadlineExceeded, cause) }, int64(timeout), 0)
	}
	return c, c.stop
}

// inheritsDeadline reports whether an ancestor expires first, in which case Go starts no timer.
func (c *cancelCtx) inheritsDeadline(timeout time.Duration) bool {
	for p := c.owner; p != nil; p = p.owner {
		if p.hasTimer {
			remaining := time.Duration(sched.Remaining(unsafe.Pointer(p)))
			return remaining < timeout || remaining == timeout && !sched.InBubble()
		}
	}
	return false
}
