package clock

import (
	"testing"
	"time"
)

// Once the clock has passed a timer's deadline, its channel is ready.
// want: verified
func TestSpinPastDeadline(t *testing.T) {
	fired := make(chan bool)
	go func() {
		timer := time.NewTimer(time.Microsecond)
		for start := time.Now(); time.Since(start) < 2*time.Microsecond; {
		}
		select {
		case <-timer.C:
			fired <- true
		default:
			fired <- false
		}
	}()
	if !<-fired {
		t.Fatal("the timer is late")
	}
}
