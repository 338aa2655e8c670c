package bubbles

import (
	"context"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

var pkgGroup sync.WaitGroup

// want: deadlock
func TestPackageGroup(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pkgGroup.Go(func() { time.Sleep(time.Second) })
		pkgGroup.Wait() // at: TestPackageGroup deadlock
	})
}

// want: deadlock
func TestGroupFromOutside(t *testing.T) {
	var wg sync.WaitGroup
	wg.Add(1)
	synctest.Test(t, func(t *testing.T) {
		go func() { time.Sleep(time.Second) }()
		go func() { wg.Wait() }()
		time.Sleep(time.Second) // at: TestGroupFromOutside deadlock
	})
	wg.Done()
}

// want: panic
func TestGroupBothSides(t *testing.T) {
	var wg sync.WaitGroup
	wg.Add(1)
	synctest.Test(t, func(t *testing.T) { wg.Done() }) // at: TestGroupBothSides panic
}

// want: verified
func TestGroupReused(t *testing.T) {
	var wg sync.WaitGroup
	for range 2 {
		synctest.Test(t, func(t *testing.T) {
			wg.Go(func() { time.Sleep(time.Second) })
			wg.Wait()
		})
	}
}

// want: panic
func TestCondFromOutside(t *testing.T) {
	c := sync.NewCond(new(sync.Mutex))
	ready := make(chan int)
	go func() { <-ready; c.Signal() }() // at: TestCondFromOutside panic
	synctest.Test(t, func(t *testing.T) {
		go func() { c.L.Lock(); c.Wait(); c.L.Unlock() }()
		synctest.Wait()
		ready <- 1
		<-ready
	})
}

// want: panic
func TestChannelEscapes(t *testing.T) {
	var c chan int
	synctest.Test(t, func(t *testing.T) { c = make(chan int, 1) })
	c <- 1 // at: TestChannelEscapes panic
}

// want: deadlock
func TestMutexSleep(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var mu sync.Mutex
		mu.Lock()
		go func() { mu.Lock(); mu.Unlock() }()
		time.Sleep(time.Second) // at: TestMutexSleep deadlock
		mu.Unlock()
	})
}

// want: verified
func TestWaitOrders(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		x := 0
		go func() { x = 1 }()
		synctest.Wait()
		if x != 1 {
			t.Fatal()
		}
	})
}

// want: race
func TestSleepDoesNotOrder(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		x := 0
		go func() { x = 1 }()
		time.Sleep(time.Second)
		if x != 1 { // at: TestSleepDoesNotOrder race
			t.Fatal()
		}
	})
}

// want: verified
func TestContextTimeout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), 5*time.Second)
		defer cancel()
		time.Sleep(5*time.Second - 1)
		synctest.Wait()
		if ctx.Err() != nil {
			t.Fatal()
		}
		time.Sleep(1)
		synctest.Wait()
		if ctx.Err() == nil {
			t.Fatal()
		}
	})
}

// want: verified
func TestTickerInBubble(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		tk := time.NewTicker(time.Second)
		time.Sleep(3500 * time.Millisecond)
		if d := (<-tk.C).Sub(start); d != time.Second {
			t.Fatal(d)
		}
		if d := (<-tk.C).Sub(start); d != 4*time.Second {
			t.Fatal(d)
		}
	})
}

// want: test-failure
func TestFailureAfterAnHour(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		time.Sleep(time.Hour)
		t.Fatal() // at: TestFailureAfterAnHour test-failure
	})
}

// The clock keeps the close from coming first, but does not order it after the send that was tried.
// want: race
func TestCloseAfterOffer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := make(chan int)
		go func() {
			select { // at: TestCloseAfterOffer race
			case c <- 1:
			default:
			}
		}()
		time.Sleep(time.Second)
		close(c)
	})
}

// want: verified
func TestCloseAfterOfferAndWait(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := make(chan int)
		go func() {
			select {
			case c <- 1:
			case <-time.After(time.Second):
			}
		}()
		time.Sleep(time.Second)
		synctest.Wait()
		close(c)
	})
}
