// Two-phase commit. Each participant votes as it likes, and all must learn the same decision.
package main

import "math/rand"

const N = 4

type message struct {
	from int
	yes  bool
}

func participant(me int, orders <-chan bool, votes, acknowledgements chan<- message) {
	<-orders
	vote := rand.Intn(2) == 0
	votes <- message{me, vote}
	decision := <-orders
	if decision && !vote {
		panic("committed against a vote")
	}
	acknowledgements <- message{me, decision}
}

func main() {
	votes, acknowledgements := make(chan message, 1), make(chan message, 1)
	var orders [N]chan bool
	for me := range N {
		orders[me] = make(chan bool, 1)
		go participant(me, orders[me], votes, acknowledgements)
	}
	for _, order := range orders {
		order <- true
	}
	decision := true
	for range N {
		decision = (<-votes).yes && decision
	}
	for _, order := range orders {
		order <- decision
	}
	for range N {
		if (<-acknowledgements).yes != decision {
			panic("two decisions")
		}
	}
}
