package bubbles

import (
	"testing"
	"testing/synctest"
	"time"
)

// The channel was made outside the bubble, so waiting on it is not durable and the bubble's clock never moves.
// want: deadlock
func TestChannelFromOutside(t *testing.T) {
	result := make(chan int)
	synctest.Test(t, func(t *testing.T) {
		go func() {
			time.Sleep(time.Second)
			result <- 1
		}()
		<-result // at: TestChannelFromOutside deadlock
	})
}
