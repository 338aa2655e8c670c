// Package pool limits how many connections are open at once.
package pool

import "sync"

type Pool struct {
	mu    sync.Mutex
	limit int
	open  int
}

func (p *Pool) Full() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.open >= p.limit
}

// TryOpen takes a connection if one is free.
func (p *Pool) TryOpen() bool {
	if p.Full() {
		return false
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.open++
	return true
}

func (p *Pool) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.open--
}
