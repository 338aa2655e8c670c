// A bounded buffer on condition variables, with N producers and N consumers.
package main

import "sync"

const N = 2

const (
	capacity = 2
	rounds   = 3
)

type buffer struct {
	mu                sync.Mutex
	notFull, notEmpty sync.Cond
	count             int
}

func (b *buffer) put() {
	b.mu.Lock()
	for b.count == capacity {
		b.notFull.Wait()
	}
	b.count++
	b.notEmpty.Signal()
	b.mu.Unlock()
}

func (b *buffer) take() {
	b.mu.Lock()
	for b.count == 0 {
		b.notEmpty.Wait()
	}
	b.count--
	b.notFull.Signal()
	b.mu.Unlock()
}

func main() {
	b := new(buffer)
	b.notFull.L, b.notEmpty.L = &b.mu, &b.mu
	var all sync.WaitGroup
	all.Add(2 * N)
	repeat := func(work func()) {
		defer all.Done()
		for range rounds {
			work()
		}
	}
	for range N {
		go repeat(b.put)
		go repeat(b.take)
	}
	all.Wait()
	if b.count != 0 {
		panic("items are left")
	}
}
