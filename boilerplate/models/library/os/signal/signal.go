// Package signal models a test that gets no signal but those that it sends to itself, and a main that gets one from
// outside: a server ends no other way.
//
//go2pins:unwatched
package signal

import (
	"context"
	"os"
	"sync"
	"syscall"
	"time"

	"go2pins/models/sched"
)

// handler is a channel or a context.
type handler struct {
	channel chan<- os.Signal
	cancel  func(error)
	wanted  set
	lock    sync.Mutex
	timers  []*time.Timer
	next    *handler
}

type set uint64

func setOf(signals ...os.Signal) (s set) {
	if len(signals) == 0 {
		return ^s
	}
	for _, signal := range signals {
		if number, ok := signal.(syscall.Signal); ok && number > 0 {
			s |= 1 << (number - 1)
		}
	}
	return s
}

var (
	handlers *handler
	ignored  set
)

func (h *handler) deliver(signal os.Signal) {
	h.lock.Lock()
	defer h.lock.Unlock()
	if h.wanted&setOf(signal) == 0 {
		return
	} else if h.cancel != nil {
		h.cancel(causeOf(signal))
		return
	}
	select {
	case h.channel <- signal:
	default:
	}
}

// want also arranges for the signal from outside. A stall lets it come at any earlier point.
func (h *handler) want(signals []os.Signal) {
	h.wanted |= setOf(signals...)
	ignored &^= h.wanted
	if sched.IsTest() || sched.IsSingleRun() {
		sched.Assume("no signal arrives from outside")
		return
	}
	var first os.Signal = syscall.SIGINT
	if len(signals) > 0 {
		first = signals[0]
	}
	sched.Assume("the first signal that a call of signal.Notify names arrives once, a second later")
	h.timers = append(h.timers, time.AfterFunc(time.Second, func() { h.deliver(first) }))
}

func (h *handler) forget(signals set) {
	h.lock.Lock()
	defer h.lock.Unlock()
	if h.wanted &^= signals; h.wanted == 0 {
		for _, timer := range h.timers {
			timer.Stop()
		}
		h.timers = nil
	}
}

func handlerOf(c chan<- os.Signal) *handler {
	sched.Yield()
	h := handlers
	for h != nil && (h.channel != c || h.cancel != nil) {
		h = h.next
	}
	return h
}

func Notify(c chan<- os.Signal, signals ...os.Signal) {
	if c == nil {
		panic("os/signal: Notify using nil channel")
	}
	h := handlerOf(c)
	if h == nil {
		h = &handler{channel: c, next: handlers}
		handlers = h
	}
	h.want(signals)
}

func Stop(c chan<- os.Signal) {
	if h := handlerOf(c); h != nil {
		h.forget(setOf())
	}
}

func NotifyContext(parent context.Context, signals ...os.Signal) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	sched.Yield()
	h := &handler{cancel: cancel, next: handlers}
	handlers = h
	h.want(signals)
	return ctx, func() {
		cancel(nil)
		h.forget(setOf())
	}
}

func Reset(signals ...os.Signal) {
	sched.Yield()
	for h := handlers; h != nil; h = h.next {
		h.forget(setOf(signals...))
	}
}

func Ignore(signals ...os.Signal) {
	sched.Yield()
	ignored |= setOf(signals...)
	Reset(signals...)
}

// catch delivers later, as the runtime does from a goroutine of its own.
//
//go2pins:stub go2pins/models/process.Catch
func catch(number int) bool {
	signal := syscall.Signal(number)
	isCaught := ignored&setOf(signal) != 0
	for h := handlers; h != nil; h = h.next {
		if h.wanted&setOf(signal) != 0 {
			isCaught = true
			go h.deliver(signal)
		}
	}
	return isCaught
}
