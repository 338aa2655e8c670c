package bubbles

import (
	"testing"
	"testing/synctest"
	"time"
)

// A bubble's clock stops when its test returns, so the timer never fires.
// want: verified
func TestLeaseDoesNotExpire(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		time.AfterFunc(time.Hour, func() { t.Error("expired") })
		time.Sleep(time.Minute)
	})
}
