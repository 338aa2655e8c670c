package main

import (
	"sync"
	"time"
)

func both(first, second *sync.Mutex) {
	first.Lock()
	defer first.Unlock()
	second.Lock() // at: main deadlock
	defer second.Unlock()
}

// Goroutines that wait for each other's locks are a deadlock, although main goes on and returns.
// want: deadlock
func main() {
	var a, b sync.Mutex
	go both(&a, &b)
	go both(&b, &a)
	time.Sleep(time.Second)
}
