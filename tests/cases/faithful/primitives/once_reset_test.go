package primitives

import (
	"sync"
	"testing"
)

type client struct{ once sync.Once }

func (c *client) connect() { c.once.Do(func() {}) }
func (c *client) reset()   { c.once = sync.Once{} } // at: TestReconnect race

// Do reads the Once also after it is done, and nothing orders that with the reset.
// want: race
func TestReconnect(t *testing.T) {
	var c client
	c.connect()
	var wg sync.WaitGroup
	wg.Go(c.connect)
	wg.Go(c.reset)
	wg.Wait()
}
