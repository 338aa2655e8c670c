package causes

import (
	"context"
	"math/rand/v2"
	"sync"
	"testing"
	"time"

	"example.com/gate"
)

func TestDependency(t *testing.T) {
	g := gate.New()
	both(func() {}, func() {
		g.Pass() // pass
	})
}

// TestRelay takes seven goroutines and over 200 steps to block: the last stage fills a channel that nobody reads.
func TestRelay(t *testing.T) {
	var wg sync.WaitGroup
	first := make(chan int)
	in := first
	for range 5 {
		from, to := in, make(chan int)
		wg.Go(func() { forward(from, to) })
		in = to
	}
	wg.Go(func() { collect(in, make(chan int, 18)) })
	for i := range 19 {
		first <- i
	}
	close(first)
	wg.Wait()
}

func forward(from <-chan int, to chan<- int) {
	defer close(to)
	for value := range from {
		to <- value
	}
}

func collect(from <-chan int, kept chan<- int) {
	for value := range from {
		kept <- value // kept
	}
}

func TestFlaky(t *testing.T) {
	done := false
	var mu sync.Mutex
	go func() {
		mu.Lock()
		defer mu.Unlock()
		done = true
	}()
	time.Sleep(50 * time.Millisecond)
	mu.Lock()
	defer mu.Unlock()
	if !done {
		panic("not done") // flaky
	}
}

type service struct {
	running sync.WaitGroup
	in      chan int
}

func (s *service) serve() {
	<-s.in // serve
	s.running.Done()
}

// TestOneRoot leaves two goroutines, of which one only waits for the other.
func TestOneRoot(t *testing.T) {
	s := &service{in: make(chan int)}
	ctx, cancel := context.WithCancel(context.Background())
	s.running.Add(1)
	go func() {
		<-ctx.Done()
		go s.serve()
		s.running.Wait()
	}()
	cancel()
}

func TestReadsTwice(t *testing.T) {
	var mu sync.RWMutex
	both(func() {
		mu.RLock()
		defer mu.RUnlock()
		mu.RLock() // reread
		defer mu.RUnlock()
	}, func() {
		mu.Lock()
		defer mu.Unlock()
	})
}

func TestTimer(t *testing.T) {
	time.AfterFunc(time.Second, func() {
		select {} // timer
	})
	time.Sleep(2 * time.Second)
}

func keysOf(m map[int]bool) (keys []int) {
	for key := range m { // range
		keys = append(keys, key)
	}
	return keys
}

func TestRange(t *testing.T) {
	m := map[int]bool{1: true}
	both(func() { m[2] = true }, func() { keysOf(m) }) // insert
}

func offer(c chan int) {
	defer func() { recover() }()
	c <- 1 // offer
}

func shut(c chan int) {
	close(c)
}

func TestSendAndClose(t *testing.T) {
	c := make(chan int, 1)
	both(func() { offer(c) }, func() { shut(c) })
}

func TestDraws(t *testing.T) {
	drawn := rand.IntN(3)
	for range 4 {
		both(func() {}, func() {})
	}
	if drawn == 2 {
		t.Error("unlucky:\ntwo\ncauses.TestDraws\n\t/src/relay_test.go:1") // unlucky
	}
}

func TestTosses(t *testing.T) {
	work, stop := make(chan int, 1), make(chan int)
	work <- 1
	close(stop)
	select {
	case <-work:
	case <-stop:
	}
	for range 4 {
		both(func() {}, func() {})
	}
	if len(work) > 0 {
		t.Error("left over") // tossed
	}
}
