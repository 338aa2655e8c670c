package compiler

import (
	"sync"
	"testing"
)

type counters struct {
	shards [2]struct {
		mu sync.Mutex
		n  int
	}
}

func (c *counters) bump() {
	for i := range c.shards {
		c.shards[i].mu.Lock()
		c.shards[i].n++
		c.shards[i].mu.Unlock()
	}
}

// A range over an array with only an index does not evaluate the array, so every access is under a lock.
// want: verified
func TestShards(t *testing.T) {
	var c counters
	var wg sync.WaitGroup
	wg.Go(c.bump)
	wg.Go(c.bump)
	wg.Wait()
}
