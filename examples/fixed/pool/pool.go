// Package pool limits how many connections are open at once.
package pool

import "sync"

type Pool struct {
	mu    sync.Mutex
	limit int
	open  int
}

// TryOpen takes a connection if one is free.
func (p *Pool) TryOpen() bool {
	// The lock is held from the test to the increment, so no other client can come between them.
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.open >= p.limit {
		return false
	}
	p.open++
	return true
}

func (p *Pool) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.open--
}
