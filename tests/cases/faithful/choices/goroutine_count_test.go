package choices

import (
	"runtime"
	"sync"
	"testing"
)

// A goroutine still exists for a moment after its Done, so the count can be too high.
// want: test-failure
func TestNoneLeft(t *testing.T) {
	before := runtime.NumGoroutine()
	var wg sync.WaitGroup
	for range 3 {
		wg.Go(func() {})
	}
	wg.Wait()
	if after := runtime.NumGoroutine(); after > before {
		t.Fatal(before, after) // at: TestNoneLeft test-failure
	}
}

// want: test-failure
func TestCountsTooEarly(t *testing.T) {
	stop := make(chan bool)
	defer close(stop)
	before := runtime.NumGoroutine()
	go func() {
		go func() { <-stop }()
		<-stop
	}()
	if started := runtime.NumGoroutine() - before; started != 2 {
		t.Fatal(started) // at: TestCountsTooEarly test-failure
	}
}
