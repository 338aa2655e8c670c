// A wave goes down a binary tree, and each node may raise an alarm. The echo says how many nodes it has passed.
package main

import "math/rand"

const N = 7

type echo struct {
	nodes int
	alarm bool
}

var (
	waves  [N + 1]chan bool
	echoes [N + 1]chan echo
)

func node(me int) {
	<-waves[me]
	children := min(max(N+1-2*me, 0), 2)
	for i := range children {
		waves[2*me+i] <- true
	}
	sum := echo{1, rand.Intn(2) == 0}
	for range children {
		e := <-echoes[me]
		sum = echo{sum.nodes + e.nodes, sum.alarm || e.alarm}
	}
	echoes[me/2] <- sum
}

func main() {
	for i := range waves {
		waves[i], echoes[i] = make(chan bool, 1), make(chan echo, 2)
	}
	for me := range N {
		go node(me + 1)
	}
	waves[1] <- true
	if (<-echoes[0]).nodes != N {
		panic("a node is missing")
	}
}
