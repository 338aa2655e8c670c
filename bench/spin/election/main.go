// Chang and Roberts' leader election on a ring, for every assignment of identities.
package main

import (
	"math/rand"
	"sync"
)

const N = 4

type message struct {
	elected bool
	id      int
}

func node(id int, in <-chan message, out chan<- message) (leader int) {
	out <- message{id: id}
	for {
		switch m := <-in; {
		case m.elected && m.id == id:
			return id
		case m.elected:
			out <- m
			return m.id
		case m.id == id:
			out <- message{elected: true, id: id}
		case m.id > id:
			out <- m
		}
	}
}

func main() {
	var ids [N]int
	for i := range ids {
		j := rand.Intn(i + 1)
		ids[i], ids[j] = ids[j], i
	}
	var links [N]chan message
	for i := range links {
		links[i] = make(chan message, N)
	}
	var ring sync.WaitGroup
	ring.Add(N)
	for i, id := range ids {
		in, out := links[i], links[(i+1)%N]
		go func() {
			defer ring.Done()
			if node(id, in, out) != N-1 {
				panic("the wrong leader")
			}
		}()
	}
	ring.Wait()
}
