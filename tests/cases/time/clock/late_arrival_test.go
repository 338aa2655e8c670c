package clock

import (
	"testing"
	"time"
)

// The worker may not have reached its receive when the sleep ends, and then it waits for ever.
// want: leak
func TestWakeAfterSleep(t *testing.T) {
	wake := make(chan struct{})
	go func() { <-wake }() // at: TestWakeAfterSleep leak
	time.Sleep(time.Microsecond)
	select {
	case wake <- struct{}{}:
	default:
	}
}
