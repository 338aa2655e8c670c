// Package synctest models bubbles, whose rules the machine keeps.
//
//go2pins:unwatched
package synctest

import (
	"time"

	"go2pins/models/library/testing"
	"go2pins/models/sched"
)

// A library initialises only the variables that something mentions, so other programs pay nothing for bubbles.
var isReached = func() bool {
	sched.HasBubbles = true
	return true
}()

func Test(t *testing.T, test func(*testing.T)) {
	if sched.Setting("asynctimerchan=1") {
		panic("synctest.Run not supported with asynctimerchan!=0")
	}
	if isReached && sched.InBubble() {
		panic("synctest.Run called from within a synctest bubble")
	}
	sched.EnterBubble()
	passed := testing.RunInBubble(t, test)
	if sched.AwaitBubble(true); sched.LeaveBubble() {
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
	sched.AwaitBubble(false)
}

func Sleep(d time.Duration) {
	time.Sleep(d)
	Wait()
}
