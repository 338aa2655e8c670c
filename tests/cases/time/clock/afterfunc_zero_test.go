package clock

import (
	"testing"
	"time"
)

// A timer without a delay is still pending for a moment, so Stop can keep its function from running.
// want: deadlock
func TestStopAtOnce(t *testing.T) {
	done := make(chan struct{})
	timer := time.AfterFunc(0, func() { close(done) })
	timer.Stop()
	<-done // at: TestStopAtOnce deadlock
}
