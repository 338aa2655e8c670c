package primitives

import (
	"sync"
	"testing"
)

type cache struct{ items sync.Map }

func (c *cache) put(key string) { c.items.Store(key, true) }
func (c *cache) reset()         { c.items = sync.Map{} } // at: TestResetCache race

// Assigning a new sync.Map is a plain write, which nothing orders with the Store.
// want: race
func TestResetCache(t *testing.T) {
	var c cache
	var wg sync.WaitGroup
	wg.Go(func() { c.put("a") })
	wg.Go(c.reset)
	wg.Wait()
}
