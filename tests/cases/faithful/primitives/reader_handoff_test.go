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
