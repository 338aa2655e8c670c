// Nodes in a ring tell both neighbours the highest number that they know, twice. Each has one inbox.
package main

const N = 4

const rounds = 2

func node(me int, inbox <-chan int, left, right chan<- int, done chan<- bool) {
	highest := me
	for range rounds {
		left <- highest
		right <- highest
		highest = max(highest, <-inbox)
		highest = max(highest, <-inbox)
	}
	done <- highest >= (me+1)%N
}

func main() {
	var inboxes [N]chan int
	for me := range N {
		inboxes[me] = make(chan int, 2*rounds)
	}
	done := make(chan bool)
	for me := range N {
		go node(me, inboxes[me], inboxes[(me+N-1)%N], inboxes[(me+1)%N], done)
	}
	for range N {
		if !<-done {
			panic("a neighbour was not heard")
		}
	}
}
