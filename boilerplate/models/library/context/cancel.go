// Package context models the contexts that can be cancelled. The others are transpiled from their source.
//
//go2pins:unwatched
package context

import (
	"context"
	"unsafe"

	"go2pins/models/race"
	"go2pins/models/sched"
)

//go2pins:replace
var cancelCtxKey int

type cancelCtx struct {
	context.Context
	done       chan struct{}
	err, cause error
	// owner is the context among whose children this one is.
	owner, children, sibling *cancelCtx
	// busy is 1 while the children are being cancelled, for which time Go holds a lock.
	busy     uint32
	hasTimer bool
	hooks    *hooks
}

type hooks struct {
	// after is the function of AfterFunc; detach undoes the AfterFunc method of a parent that is not of this package.
	after  func()
	detach func() bool
}

func (c *cancelCtx) channel() unsafe.Pointer { return *(*unsafe.Pointer)(unsafe.Pointer(&c.done)) }

// Done is where Go makes the channel, which decides the bubble that it belongs to.
func (c *cancelCtx) Done() <-chan struct{} {
	if sched.HasBubbles {
		sched.Claim(c.channel())
	}
	return c.done
}

// Err needs no scheduling point once the context is cancelled, since nothing changes after that.
func (c *cancelCtx) Err() error {
	if c.err == nil {
		sched.Point(c.channel())
		sched.NoteOther(c.channel())
	}
	if c.err != nil {
		race.Acquire(c.channel())
	}
	return c.err
}

func (c *cancelCtx) Value(key any) any {
	if key == &cancelCtxKey {
		return c
	}
	return c.Context.Value(key)
}

//go2pins:native native/reflection.TypeText nogo
func typeText(value any) string { panic("a primitive runs only inside a model") }

func nameOf(c context.Context) string {
	if s, ok := c.(interface{ String() string }); ok {
		return s.String()
	}
	return typeText(c)
}

func (c *cancelCtx) String() string { return nameOf(c.Context) + ".WithCancel" }

func (c *cancelCtx) awaitChildren() {
	if c.busy != 0 {
		sched.Await(&c.busy, 1, 0)
	}
}

// cancel reports whether it was the first.
func (c *cancelCtx) cancel(err, cause error) bool {
	if c.err == nil {
		sched.Point(c.channel())
	}
	return c.cancelNow(err, cause)
}

func (c *cancelCtx) cancelNow(err, cause error) bool {
	if c.err != nil {
		c.awaitChildren()
		race.Acquire(c.channel())
		return false
	}
	if c.err, c.cause = err, cause; cause == nil {
		c.cause = err
	}
	sched.Close(c.channel())
	if c.hasTimer {
		sched.StopTimer(unsafe.Pointer(c), false)
	}
	for c.children != nil {
		c.busy = 1
		child, isAtPoint := c.takeChild()
		child.inherit(err, c.cause, isAtPoint)
	}
	c.busy = 0
	return true
}

// mostOrdered is the number of children of which every order is tried.
const mostOrdered = 4

// takeChild picks any child, since Go keeps them in a map. A choice is a scheduling point.
func (c *cancelCtx) takeChild() (child *cancelCtx, chose bool) {
	count := 0
	for child := c.children; child != nil; child = child.sibling {
		count++
	}
	index := 0
	if count > mostOrdered {
		sched.Assume("only some of the orders were tried in which a context cancels more than 4 children")
		index = sched.Choose(2) * (count - 1)
	} else {
		index = sched.Choose(count)
	}
	link := &c.children
	for range index {
		link = &(*link).sibling
	}
	child = *link
	*link, child.sibling = child.sibling, nil
	return child, count > 1
}

// inherit is a cancellation that comes from the parent.
func (c *cancelCtx) inherit(err, cause error, isAtPoint bool) {
	if !isAtPoint && c.err == nil {
		sched.Point(c.channel())
	}
	if c.cancelNow(err, cause) && c.hooks != nil && c.hooks.after != nil {
		race.Acquire(unsafe.Pointer(c.hooks))
		go c.hooks.after()
	}
}

// end is a cancellation that starts at c.
func (c *cancelCtx) end(err, cause error) bool {
	if !c.cancel(err, cause) {
		return false
	}
	switch owner := c.owner; {
	case owner != nil && owner.err != nil:
		owner.awaitChildren()
	case owner != nil:
		link := &owner.children
		for *link != c {
			link = &(*link).sibling
		}
		*link, c.sibling = c.sibling, nil
	case c.hooks != nil && c.hooks.detach != nil:
		c.hooks.detach()
	}
	return true
}

// attach is no scheduling point: a child that joins just before its parent is cancelled, and is the first to be
// cancelled, cannot be told from one that came too late.
func (c *cancelCtx) attach(parent context.Context) {
	if parent == nil {
		panic("cannot create context from nil parent")
	}
	c.Context, c.done = parent, make(chan struct{})
	if sched.HasBubbles {
		sched.Disclaim(c.channel())
	}
	done := parent.Done()
	if done == nil {
		return
	}
	owner, _ := parent.Value(&cancelCtxKey).(*cancelCtx)
	switch {
	case owner == nil || owner.done != done:
		c.follow(parent, done)
	case owner.err != nil:
		race.Acquire(owner.channel())
		c.inherit(owner.err, owner.cause, false)
	default:
		c.owner, c.sibling, owner.children = owner, owner.children, c
	}
}

// follow is attach for a parent that is not of this package.
func (c *cancelCtx) follow(parent context.Context, done <-chan struct{}) {
	inherit := func() { c.inherit(parent.Err(), Cause(parent), false) }
	select {
	case <-done:
		inherit()
		return
	default:
	}
	if p, ok := parent.(interface{ AfterFunc(func()) func() bool }); ok {
		if c.hooks == nil {
			c.hooks = new(hooks)
		}
		c.hooks.detach = p.AfterFunc(inherit)
		return
	}
	go func() {
		select {
		case <-done:
			inherit()
		case <-c.Done():
		}
	}()
}

func (c *cancelCtx) stop() { c.end(context.Canceled, nil) }

func WithCancel(parent context.Context) (context.Context, context.CancelFunc) {
	c := new(cancelCtx)
	c.attach(parent)
	return c, c.stop
}

func WithCancelCause(parent context.Context) (context.Context, context.CancelCauseFunc) {
	c := new(cancelCtx)
	c.attach(parent)
	return c, func(cause error) { c.end(context.Canceled, cause) }
}

//go2pins:native native/sched.Share leaf
func share(p unsafe.Pointer) { panic("a primitive runs only inside a model") }

func AfterFunc(ctx context.Context, f func()) (stop func() bool) {
	c := &cancelCtx{hooks: &hooks{after: func() { f() }}}
	sched.Yield()
	share(unsafe.Pointer(c.hooks))
	race.Release(unsafe.Pointer(c.hooks))
	c.attach(ctx)
	return func() bool { return c.end(context.Canceled, nil) }
}
