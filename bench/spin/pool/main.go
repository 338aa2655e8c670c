// A pool of N workers whose jobs may fail. The first failure cancels the rest, and nothing may be left blocked.
package main

import (
	"context"
	"math/rand"
	"sync"
)

const N = 2

const jobCount = 2 * N

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	jobs, results := make(chan struct{}), make(chan bool)
	var workers sync.WaitGroup
	workers.Add(N)
	for range N {
		go func() {
			defer workers.Done()
			for range jobs {
				select {
				case results <- rand.Intn(2) == 0:
				case <-ctx.Done():
					return
				}
			}
		}()
	}
	go func() {
		defer close(jobs)
		for range jobCount {
			select {
			case jobs <- struct{}{}:
			case <-ctx.Done():
				return
			}
		}
	}()
	for range jobCount {
		if !<-results {
			cancel()
			break
		}
	}
	workers.Wait()
}
