// Dining philosophers who take the lower-numbered fork first, and so never deadlock.
package main

import "sync"

const N = 4

const meals = 2

func main() {
	var forks [N]sync.Mutex
	var dinner sync.WaitGroup
	dinner.Add(N)
	for seat := range N {
		first, second := &forks[min(seat, (seat+1)%N)], &forks[max(seat, (seat+1)%N)]
		go func() {
			defer dinner.Done()
			for range meals {
				first.Lock()
				second.Lock()
				second.Unlock()
				first.Unlock()
			}
		}()
	}
	dinner.Wait()
}
