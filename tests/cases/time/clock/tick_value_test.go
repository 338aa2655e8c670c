package clock

import (
	"testing"
	"time"
)

// A timer sends the time at which it fired, not the time at which the value is received.
// want: verified
func TestLag(t *testing.T) {
	lag := make(chan time.Duration)
	go func() {
		timer := time.NewTimer(10 * time.Millisecond)
		time.Sleep(50 * time.Millisecond)
		lag <- time.Since(<-timer.C)
	}()
	if d := <-lag; d < 30*time.Millisecond {
		t.Fatal(d)
	}
}
