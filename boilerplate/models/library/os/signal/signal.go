// Package signal models a test that gets no signal, and a main that gets one: a server ends no other way.
//
//go2pins:unwatched
package signal

import (
	"context"
	"os"
	"slices"
	"sync"
	"syscall"
	"time"

	"go2pins/models/sched"
)

type registration struct {
	channel chan<- os.Signal
	awaited os.Signal
	lock    sync.Mutex
	timer   *time.Timer
	next    *registration
}

var registered *registration

func firstOf(signals []os.Signal) os.Signal {
	if len(signals) > 0 {
		return signals[0]
	}
	return syscall.SIGINT
}

// arrange returns nil if no signal will come. A stall lets it come at any earlier point.
func arrange(signals []os.Signal, deliver func(os.Signal)) *time.Timer {
	if sched.IsTest() || sched.IsSingleRun() {
		sched.Assume("no signal arrives")
		return nil
	}
	first := firstOf(signals)
	sched.Assume("the first signal that a call of signal.Notify names arrives once, a second later")
	return time.AfterFunc(time.Second, func() { deliver(first) })
}

func Notify(c chan<- os.Signal, signals ...os.Signal) {
	if c == nil {
		panic("os/signal: Notify using nil channel")
	}
	r := &registration{channel: c, awaited: firstOf(signals)}
	r.timer = arrange(signals, func(s os.Signal) {
		r.lock.Lock()
		defer r.lock.Unlock()
		select {
		case r.channel <- s:
		default:
		}
	})
	if r.timer != nil {
		r.next, registered = registered, r
	}
}

func Stop(c chan<- os.Signal) {
	for r := registered; r != nil; r = r.next {
		if r.channel == c {
			r.timer.Stop()
			r.lock.Lock()
			r.channel = nil
			r.lock.Unlock()
		}
	}
}

func NotifyContext(parent context.Context, signals ...os.Signal) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	timer := arrange(signals, func(s os.Signal) { cancel(causeOf(s)) })
	return ctx, func() {
		if cancel(nil); timer != nil {
			timer.Stop()
		}
	}
}

// Reset stops the channels that are waiting for one of the signals, or without any for all.
func Reset(signals ...os.Signal) {
	for r := registered; r != nil; r = r.next {
		if len(signals) == 0 || slices.Contains(signals, r.awaited) {
			Stop(r.channel)
		}
	}
}

func Ignore(signals ...os.Signal) { Reset(signals...) }
