package clock

import (
	"runtime"
	"sync"
	"testing"
	"time"
)

type batcher struct {
	mu      sync.Mutex
	pending []int
	flushed int
}

func (b *batcher) add(item int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.pending = append(b.pending, item)
}

func (b *batcher) flush() {
	b.mu.Lock()
	n := len(b.pending)
	b.mu.Unlock()
	runtime.Gosched()
	b.mu.Lock()
	b.flushed, b.pending = b.flushed+n, nil
	b.mu.Unlock()
}

// An item that is added in the middle of a flush is lost; the assertion itself holds for any timing of a correct batcher.
// want: test-failure
func TestNothingIsLost(t *testing.T) {
	var b batcher
	done := make(chan struct{})
	time.AfterFunc(time.Microsecond, func() {
		b.flush()
		close(done)
	})
	for i := range 5 {
		b.add(i)
		runtime.Gosched()
	}
	<-done
	if got := b.flushed + len(b.pending); got != 5 {
		t.Fatal(got) // at: TestNothingIsLost test-failure
	}
}
