package clock

import (
	"sync"
	"testing"
	"time"
)

func compute(rounds int) (n int) {
	for i := range rounds {
		n += i * i % 7
	}
	return n
}

// want: verified
func TestWorkTakesTime(t *testing.T) {
	start, n := time.Now(), 0
	var wg sync.WaitGroup
	wg.Go(func() { n = compute(20_000) })
	wg.Wait()
	if time.Since(start).Microseconds() == 0 {
		t.Error("no time was measured", n)
	}
}

// want: verified
func TestLongWorkTakesLonger(t *testing.T) {
	start := time.Now()
	if n := compute(500_000); time.Since(start) < 100*time.Microsecond {
		t.Error("too little time was measured", n)
	}
}

// want: test-failure
func TestLittleWorkMayTakeNoMicrosecond(t *testing.T) {
	start := time.Now()
	if n := compute(10); time.Since(start).Microseconds() == 0 {
		t.Error("no time was measured", n) // at: TestLittleWorkMayTakeNoMicrosecond test-failure
	}
}
