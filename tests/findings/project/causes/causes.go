// Package causes has bugs that several tests reach, and tests that reach several bugs.
package causes

import (
	"sync"
	"time"
)

type Stats struct {
	hits   int
	byName map[string]int
}

func (s *Stats) Hit() {
	s.hits++ // hit
}

func (s *Stats) Name(name string) {
	s.byName[name] = 1 // name
}

func (s *Stats) Record(name string) {
	s.Hit() // record
	s.Name(name)
}

type Pool struct {
	mu      sync.Mutex
	stopped sync.WaitGroup
	jobs    chan int
	results chan int
	done    chan struct{}
}

func NewPool() *Pool {
	return &Pool{jobs: make(chan int), results: make(chan int), done: make(chan struct{})}
}

func (p *Pool) Start() {
	p.stopped.Go(p.work)
}

func (p *Pool) work() {
	for job := range p.jobs { // idle
		p.report(job)
	}
}

func (p *Pool) report(job int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.results <- job // report
}

func (p *Pool) Size() int {
	p.mu.Lock() // size
	defer p.mu.Unlock()
	return len(p.jobs)
}

func (p *Pool) Close() {
	defer p.stopped.Wait() // close
	defer close(p.done)
	time.Sleep(20 * time.Millisecond)
}

// Poll leaks only if the timeout wins.
func Poll() {
	answer, giveUp := make(chan int), make(chan int, 1)
	go func() { answer <- 1 }() // answer
	go func() { giveUp <- 1 }()
	select {
	case <-answer:
	case <-giveUp:
	}
}

type Account struct{ mu sync.Mutex }

func Transfer(from, to *Account) {
	from.mu.Lock()
	defer from.mu.Unlock()
	to.mu.Lock() // transfer
	defer to.mu.Unlock()
}
