package clock

import (
	"context"
	"sync"
	"testing"
	"time"
)

// want: verified
// assumes: does not stall for 40ms
func TestElapsed(t *testing.T) {
	start := time.Now()
	var wg sync.WaitGroup
	wg.Go(func() { time.Sleep(10 * time.Millisecond) })
	wg.Wait()
	if d := time.Since(start); d < 10*time.Millisecond || d > 50*time.Millisecond {
		t.Fatal(d)
	}
}

// want: test-failure
func TestElapsedExact(t *testing.T) {
	start := time.Now()
	var wg sync.WaitGroup
	wg.Go(func() { time.Sleep(10 * time.Millisecond) })
	wg.Wait()
	if d := time.Since(start); d > 10*time.Millisecond+10*time.Microsecond {
		t.Fatal(d) // at: TestElapsedExact test-failure
	}
}

// want: race
func TestTickerOverwrite(t *testing.T) {
	tk := time.NewTicker(time.Second)
	done := make(chan int)
	go func() { tk.Stop(); close(done) }() // at: TestTickerOverwrite race
	*tk = time.Ticker{}
	<-done
}

// want: panic
func TestResetRunsTwice(t *testing.T) {
	c := make(chan int)
	tm := time.AfterFunc(time.Millisecond, func() { close(c) }) // at: TestResetRunsTwice panic
	time.Sleep(time.Millisecond)
	tm.Reset(time.Millisecond)
	time.Sleep(time.Second)
}

// want: verified
func TestDeadlineAndErr(t *testing.T) {
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Millisecond)
	defer cancel()
	d, _ := ctx.Deadline()
	<-ctx.Done()
	if time.Now().Before(d) {
		t.Fatal("early")
	}
}

// The timer may have run for a while when the clock is first read.
// want: test-failure
func TestFirstReadingIsLate(t *testing.T) {
	timer := time.NewTimer(time.Millisecond)
	start := time.Now()
	<-timer.C
	if time.Since(start) < time.Millisecond {
		t.Error("early") // at: TestFirstReadingIsLate test-failure
	}
}

// detached drops its parent's cancellation, but keeps the deadline.
type detached struct{ context.Context }

func (detached) Done() <-chan struct{} { return nil }

// Go starts no timer under a parent that claims to end sooner.
// want: deadlock
func TestDetachedDeadline(t *testing.T) {
	parent, cancel := context.WithTimeout(context.Background(), time.Millisecond)
	defer cancel()
	child, stop := context.WithTimeout(detached{parent}, time.Second)
	defer stop()
	<-child.Done() // at: TestDetachedDeadline deadlock
}

// want: verified
func TestLocalZone(t *testing.T) {
	if zone, _ := time.Now().Zone(); time.Local.String() != "Local" || zone == "Local" {
		t.Fatal(time.Local, zone)
	}
}

// want: unsupported
func TestOlderTimersFromNowOn(t *testing.T) {
	t.Setenv("GODEBUG", "asynctimerchan=1") // at: TestOlderTimersFromNowOn unsupported
}
