// Package synctest models a bubble as a time in which the whole program keeps the bubble's rules.
//
//go2pins:unwatched
package synctest

import (
	"time"

	"go2pins/models/library/testing"
	"go2pins/models/race"
	"go2pins/models/sched"
)

var waiting bool

func Test(t *testing.T, test func(*testing.T)) {
	if sched.InBubble() {
		sched.NotModelled("a synctest bubble inside or beside another")
	}
	before := sched.Goroutines()
	if before > testing.Depth(t) {
		sched.Assume("goroutines outside a synctest bubble keep the bubble's time")
	}
	outside := sched.EnterBubble()
	passed := testing.RunInBubble(t, test)
	sched.AwaitQuiet()
	race.AcquireAll()
	remain := sched.Goroutines() > before
	if sched.LeaveBubble(outside); remain {
		panic("deadlock: main bubble goroutine has exited but blocked goroutines remain")
	}
	if !passed {
		t.FailNow()
	}
}

func Wait() {
	if !sched.InBubble() {
		panic("goroutine is not in a bubble")
	}
	if waiting {
		panic("wait already in progress")
	}
	waiting = true
	sched.AwaitQuiet()
	waiting = false
	race.AcquireAll()
}

func Sleep(d time.Duration) {
	time.Sleep(d)
	Wait()
}
