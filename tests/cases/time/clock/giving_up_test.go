package clock

import (
	"context"
	"errors"
	"testing"
	"time"
)

func query(ctx context.Context) error {
	c := make(chan error)
	go func() { time.Sleep(time.Millisecond); c <- nil }() // at: TestContextLeakInSubtest leak
	select {
	case err := <-c:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// want: leak
func TestContextLeakInSubtest(t *testing.T) {
	t.Run("x", func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if err := query(ctx); err != nil {
			t.Errorf("%v", err)
		}
	})
}

type client struct{ results, stop chan int }

func (c *client) call() error {
	go func() { c.results <- 1 }() // at: TestStrandedOnField leak
	select {
	case <-c.results:
		return nil
	case <-time.After(time.Second):
		return errors.New("timeout")
	}
}

// want: leak
func TestStrandedOnField(t *testing.T) {
	c := &client{results: make(chan int)}
	if err := c.call(); err != nil {
		t.Fatal(err)
	}
}

// want: verified
func TestOwnTimeout(t *testing.T) {
	done := make(chan int)
	go func() { done <- 1 }()
	select {
	case <-done:
	case <-time.After(time.Second):
		t.Fatal("timeout")
	}
}

func arrives(c chan int) bool {
	select {
	case <-c:
		return true
	case <-time.After(time.Second):
		return false
	}
}

// want: verified
func TestOwnTimeoutInBoolHelper(t *testing.T) {
	done := make(chan int)
	go func() { done <- 1 }()
	if !arrives(done) {
		t.Fatal("timeout")
	}
}

// want: leak
func TestSlowSenderBehindFailure(t *testing.T) {
	f := func() error {
		c := make(chan int)
		go func() { time.Sleep(time.Millisecond); time.Sleep(time.Millisecond); time.Sleep(time.Hour / 60); c <- 1 }() // at: TestSlowSenderBehindFailure leak
		select {
		case <-c:
			return nil
		case <-time.After(2 * time.Minute):
			return errors.New("timeout")
		}
	}
	if err := f(); err != nil {
		t.Fatal(err)
	}
}

// want: race
func TestRaceBehindFailure(t *testing.T) {
	f := func() (n int, err error) {
		c := make(chan int, 1)
		go func() { n = 1; c <- 1 }()
		select {
		case <-c:
			return n, nil
		case <-time.After(time.Second):
			return 0, errors.New("timeout") // at: TestRaceBehindFailure race
		}
	}
	if _, err := f(); err != nil {
		t.Fatal(err)
	}
}

// The early return skips the close, as t.Fatal would.
// want: verified
func TestReturnSkipsTheClose(t *testing.T) {
	c := &client{make(chan int, 1), make(chan int)}
	go func(stop chan int) { <-stop }(c.stop)
	if err := c.call(); err != nil {
		t.Error(err)
		return
	}
	close(c.stop)
}
