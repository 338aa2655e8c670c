package goleak

import (
	"testing"
	"time"

	"go.uber.org/goleak"
)

func nap() { time.Sleep(time.Hour) }

// want: test-failure
func TestStray(t *testing.T) {
	go nap()
	goleak.VerifyNone(t) // at: TestStray test-failure
}

// want: verified
func TestStopped(t *testing.T) {
	stop := make(chan bool)
	go func() { <-stop }()
	close(stop)
	goleak.VerifyNone(t)
}

// want: verified
func TestIgnoresCurrent(t *testing.T) {
	go nap()
	goleak.VerifyNone(t, goleak.IgnoreCurrent())
}

// want: verified
func TestIgnoresSleepers(t *testing.T) {
	go nap()
	goleak.VerifyNone(t, goleak.IgnoreTopFunction("time.Sleep"))
}
