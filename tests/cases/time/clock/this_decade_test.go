package clock

import (
	"testing"
	"time"
)

// want: verified
func TestOldLicenceHasExpired(t *testing.T) {
	expired := make(chan bool)
	go func() { expired <- time.Now().After(time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)) }()
	if !<-expired {
		t.Fatal("still valid")
	}
}
