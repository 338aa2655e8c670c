// Each client writes its key to one of three servers and reads it back, and then does the same at the next server.
package main

const N = 4

const servers = 3

type request struct {
	client, value int
}

var (
	requests [servers]chan request
	replies  [N]chan int
)

// A value of 0 asks for the stored one, which is then dropped.
func server(me int) {
	var values [N]int
	for r := range requests[me] {
		old := values[r.client]
		values[r.client] = r.value
		replies[r.client] <- old
	}
}

func client(me int, done chan<- bool) {
	for hop := range 2 {
		to := requests[(me+hop)%servers]
		to <- request{me, me + 1}
		<-replies[me]
		to <- request{me, 0}
		if <-replies[me] != me+1 {
			panic("a write is lost")
		}
	}
	done <- true
}

func main() {
	for me := range servers {
		requests[me] = make(chan request)
	}
	for me := range N {
		replies[me] = make(chan int, 1)
	}
	done := make(chan bool, N)
	for me := range servers {
		go server(me)
	}
	for me := range N {
		go client(me, done)
	}
	for range N {
		<-done
	}
}
