// Three sources feed a line of stages. Each stage adds its number, and counts the item under a lock that it shares
// with one neighbour.
package main

import "sync"

const N = 4

const sources, items = 3, 2

type meter struct {
	sync.Mutex
	count int
}

func stage(me int, in <-chan int, out chan<- int, m *meter) {
	for range sources * items {
		item := <-in
		m.Lock()
		m.count++
		m.Unlock()
		out <- item + me
	}
}

func main() {
	var links [N + 1]chan int
	var meters [N]meter
	for i := range links {
		links[i] = make(chan int, 1)
	}
	for me := range N {
		go stage(me, links[me], links[me+1], &meters[me/2])
	}
	for source := range sources {
		go func(out chan<- int) {
			for range items {
				out <- source
			}
		}(links[0])
	}
	sum := 0
	for range sources * items {
		sum += <-links[N] - N*(N-1)/2
	}
	if sum != items*sources*(sources-1)/2 {
		panic("an item is lost")
	}
}
