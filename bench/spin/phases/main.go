// Workers go through phases for ever, with a barrier after each. None may find its neighbour two phases away.
package main

import (
	"sync"
	"sync/atomic"
)

const N = 4

var (
	phases  [N]atomic.Int32
	lock    sync.Mutex
	opened  = sync.NewCond(&lock)
	arrived int
	sense   bool
)

func pass() {
	lock.Lock()
	if arrived++; arrived == N {
		arrived, sense = 0, !sense
		opened.Broadcast()
	} else {
		for old := sense; sense == old; {
			opened.Wait()
		}
	}
	lock.Unlock()
}

func work(me int) {
	for phase := int32(1); ; phase = (phase + 1) % 4 {
		phases[me].Store(phase)
		if phases[(me+1)%N].Load() == (phase+2)%4 {
			panic("the barrier has let one through")
		}
		pass()
	}
}

func main() {
	for me := range N - 1 {
		go work(me + 1)
	}
	work(0)
}
