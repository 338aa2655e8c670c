// Clients ask a server for tickets, each with a channel of its own for the answer. A client's tickets must rise.
package main

const N = 4

const requests = 2

func client(asks chan<- chan int, answers chan int, done chan<- int, me int) {
	last := 0
	for range requests {
		asks <- answers
		ticket := <-answers
		if ticket <= last {
			panic("a ticket is out of order")
		}
		last = ticket
	}
	done <- me
}

func main() {
	asks, done := make(chan chan int, 1), make(chan int)
	for me := range N {
		go client(asks, make(chan int, 1), done, me)
	}
	for ticket := range N * requests {
		<-asks <- ticket + 1
	}
	for range N {
		<-done
	}
}
