package clock

import (
	"runtime"
	"sync/atomic"
	"testing"
	"time"
)

// want: verified
func TestPollByClock(t *testing.T) {
	var ready atomic.Bool
	go func() { ready.Store(true) }()
	deadline := time.Now().Add(time.Second)
	for !ready.Load() {
		if time.Now().After(deadline) {
			t.Fatal("timeout")
		}
		runtime.Gosched()
	}
}

// want: verified
func TestPollByClockForSleeper(t *testing.T) {
	var ready atomic.Bool
	go func() { time.Sleep(20 * time.Millisecond); ready.Store(true) }()
	deadline := time.Now().Add(time.Second)
	for !ready.Load() {
		if time.Now().After(deadline) {
			t.Fatal("timeout")
		}
	}
}

// want: test-failure
func TestBusyThenFail(t *testing.T) {
	done := make(chan bool)
	go func() {
		for start := time.Now(); time.Since(start) < 50*time.Millisecond; {
		}
		done <- false
	}()
	if !<-done {
		t.Fatal("always") // at: TestBusyThenFail test-failure
	}
}

// want: verified
func TestSpinEndsBeforeTimer(t *testing.T) {
	timer := time.NewTimer(108 * time.Millisecond)
	for start := time.Now(); time.Since(start) < 102*time.Millisecond; {
	}
	select {
	case <-timer.C:
		t.Fatal("the timer is early")
	default:
	}
}

// The model wakes the loop only after 11ms, and cannot tell that the failure comes from that.
// want: budget
func TestSpinMayOversleep(t *testing.T) {
	start := time.Now()
	for time.Since(start) < 10100*time.Microsecond {
	}
	if time.Since(start) > 10500*time.Microsecond {
		t.Fatal("late")
	}
}
