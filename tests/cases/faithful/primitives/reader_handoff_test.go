package primitives

import (
	"sync"
	"testing"
	"time"
)

// Unlock admits the readers that wait before the next writer; only a stalled reader could come second.
// want: verified
func TestReaderGoesFirst(t *testing.T) {
	var mu sync.RWMutex
	order := make(chan string, 2)
	mu.Lock()
	go func() {
		mu.RLock()
		defer mu.RUnlock()
		order <- "reader"
	}()
	time.Sleep(20 * time.Millisecond)
	go func() {
		mu.Lock()
		defer mu.Unlock()
		order <- "writer"
	}()
	time.Sleep(20 * time.Millisecond)
	mu.Unlock()
	if first := <-order; first != "reader" {
		t.Fatal(first)
	}
}

func tryAfterUnlock(pause time.Duration) bool {
	var mu sync.RWMutex
	tried := make(chan struct{})
	defer close(tried)
	mu.Lock()
	go func() {
		mu.RLock()
		defer mu.RUnlock()
		<-tried
	}()
	time.Sleep(pause)
	mu.Unlock()
	if !mu.TryLock() {
		return false
	}
	mu.Unlock()
	return true
}

// want: verified
func TestTryLockBehindParkedReader(t *testing.T) {
	if tryAfterUnlock(20 * time.Millisecond) {
		t.Fatal("the writer went first")
	}
}

// want: test-failure
func TestTryLockBeforeLateReader(t *testing.T) {
	if tryAfterUnlock(0) {
		t.Fatal("the writer went first") // at: TestTryLockBeforeLateReader test-failure
	}
}
