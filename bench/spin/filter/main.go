// Peterson's filter lock for N goroutines. Under weak fairness the first of them enters again and again.
package main

import "sync/atomic"

const N = 2

var (
	level, victim [N]atomic.Int32
	inside        [N]bool
)

func contend(me int32) {
	for {
		for l := int32(1); l < N; l++ {
			level[me].Store(l)
			victim[l].Store(me)
			for other := range int32(N) {
				for other != me && level[other].Load() >= l && victim[l].Load() == me {
				}
			}
		}
		inside[me] = true
		inside[me] = false
		level[me].Store(0)
	}
}

//go2pins:ltl [] <> "inside[0]"
func main() {
	for other := int32(1); other < N; other++ {
		go contend(other)
	}
	contend(0)
}
