package clock

import (
	"errors"
	"testing"
	"time"
)

func fetch(room int) (int, error) {
	result := make(chan int, room)
	go func() { result <- 1 }() // at: TestUnbuffered leak
	select {
	case n := <-result:
		return n, nil
	case <-time.After(time.Second):
		return 0, errors.New("timeout")
	}
}

// After the timeout the sender is lost, whatever the test then says about the error.
// want: leak
func TestUnbuffered(t *testing.T) {
	if _, err := fetch(0); err != nil {
		t.Fatal(err)
	}
}

// want: verified
func TestBuffered(t *testing.T) {
	if _, err := fetch(1); err != nil {
		t.Fatal(err)
	}
}

// A failure that needs a long stall skips the close. That is the test's doing, and no leak.
// want: verified
func TestFailureSkipsTheStop(t *testing.T) {
	stop := make(chan struct{})
	go func() { <-stop }()
	if _, err := fetch(1); err != nil {
		t.Fatal(err)
	}
	close(stop)
}
