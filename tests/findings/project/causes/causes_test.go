package causes

import (
	"sync"
	"testing"
)

func both(a, b func()) {
	var wg sync.WaitGroup
	wg.Go(a)
	wg.Go(b)
	wg.Wait()
}

func TestTwoRaces(t *testing.T) {
	s := &Stats{byName: map[string]int{}}
	both(func() { s.Record("a") }, func() { s.Record("b") })
}

func TestOneRace(t *testing.T) {
	s := new(Stats)
	both(s.Hit, s.Hit)
}

func TestNeverStops(t *testing.T) {
	NewPool().Start()
}

func TestTwoLeaks(t *testing.T) {
	NewPool().Start()
	Poll()
}

func TestChain(t *testing.T) {
	p := NewPool()
	p.Start()
	p.jobs <- 1
	both(func() { p.Size() }, func() {})
	<-p.results
	close(p.jobs)
}

func TestDeferredWait(t *testing.T) {
	p := NewPool()
	defer p.Close()
	p.stopped.Add(1)
	go func() {}()
}

func TestCycle(t *testing.T) {
	a, b := new(Account), new(Account)
	both(func() { Transfer(a, b) }, func() { Transfer(b, a) })
}

func TestAlwaysFails(t *testing.T) {
	both(func() {}, func() {})
	t.Error("always") // always
}

func TestFailsInTwoWays(t *testing.T) {
	order := make(chan int, 3)
	both(func() { order <- 1 }, func() { both(func() { order <- 2 }, func() { order <- 3 }) })
	switch <-order {
	case 2:
		t.Error("two") // two
	case 3:
		t.Error("three") // three
	}
}
