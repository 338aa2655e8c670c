// Treiber's lock-free stack. Each of N goroutines pushes a node and pops one, which must be there.
package main

import (
	"sync"
	"sync/atomic"
)

const N = 2

type node struct{ next *node }

type stack struct{ top atomic.Pointer[node] }

func (s *stack) push() {
	n := new(node)
	for {
		n.next = s.top.Load()
		if s.top.CompareAndSwap(n.next, n) {
			return
		}
	}
}

func (s *stack) pop() {
	for {
		top := s.top.Load()
		if top == nil {
			panic("the stack is empty")
		}
		if s.top.CompareAndSwap(top, top.next) {
			return
		}
	}
}

func main() {
	var s stack
	var all sync.WaitGroup
	all.Add(N)
	for range N {
		go func() {
			defer all.Done()
			s.push()
			s.pop()
		}()
	}
	all.Wait()
	if s.top.Load() != nil {
		panic("nodes are left")
	}
}
