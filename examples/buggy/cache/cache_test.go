package cache

import (
	"sync"
	"testing"
)

func TestConcurrentReaders(t *testing.T) {
	c := New()
	c.Put("colour", "green")

	var readers sync.WaitGroup
	for range 2 {
		readers.Add(1)
		go func() {
			defer readers.Done()
			if value, _ := c.Get("colour"); value != "green" {
				t.Errorf("got %q", value)
			}
		}()
	}
	readers.Wait()
}
