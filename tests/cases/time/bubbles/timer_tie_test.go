package bubbles

import (
	"testing"
	"testing/synctest"
	"time"
)

// The worker and the timeout wake at the same instant, so either case can be taken.
// want: test-failure
func TestResultAtTheDeadline(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		result := make(chan int, 1)
		go func() {
			time.Sleep(time.Second)
			result <- 1
		}()
		select {
		case <-result:
			t.Error("no timeout") // at: TestResultAtTheDeadline test-failure
		case <-time.After(time.Second):
			<-result
		}
	})
}
