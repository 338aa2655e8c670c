// In each of N groups, two goroutines add to a total under a lock. The groups share nothing but the wait for their end.
package main

import "sync"

const N = 2

func group(me int) {
	var lock sync.Mutex
	var both sync.WaitGroup
	total := 0
	for amount := range 2 {
		both.Go(func() {
			lock.Lock()
			total += me + amount
			lock.Unlock()
		})
	}
	if both.Wait(); total != 2*me+1 {
		panic("an addition is lost")
	}
}

func main() {
	var all sync.WaitGroup
	for me := range N {
		all.Go(func() { group(me) })
	}
	all.Wait()
}
