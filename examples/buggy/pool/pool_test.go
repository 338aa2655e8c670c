package pool

import (
	"sync"
	"testing"
)

// The formula in config.json observes this variable.
var database = Pool{limit: 1}

func TestClients(t *testing.T) {
	var clients sync.WaitGroup
	for range 2 {
		clients.Add(1)
		go func() {
			defer clients.Done()
			if database.TryOpen() {
				database.Close()
			}
		}()
	}
	clients.Wait()
}
