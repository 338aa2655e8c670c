package clock

import (
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

type cache struct {
	mu     sync.Mutex
	items  map[string]time.Time
	sweeps int
}

func newCache(every time.Duration) *cache {
	c := &cache{items: map[string]time.Time{}}
	go func() {
		for now := range time.Tick(every) {
			c.mu.Lock()
			c.sweeps++
			for k, at := range c.items {
				if now.After(at) {
					delete(c.items, k)
				}
			}
			c.mu.Unlock()
		}
	}()
	return c
}

// want: verified
func TestJanitor(t *testing.T) {
	c := newCache(time.Minute)
	c.mu.Lock()
	c.items["a"] = time.Now().Add(time.Hour)
	c.mu.Unlock()
}

// want: verified
func TestFastJanitor(t *testing.T) {
	c := newCache(time.Millisecond)
	c.mu.Lock()
	c.items["a"] = time.Now().Add(5 * time.Millisecond)
	c.mu.Unlock()
	time.Sleep(10 * time.Millisecond)
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.items) != 0 {
		t.Fatal("kept")
	}
}

// want: leak
func TestJanitorAndLeak(t *testing.T) {
	newCache(time.Second)
	c := make(chan int)
	go func() { c <- 1 }() // at: TestJanitorAndLeak leak
}

// want: verified
func TestWatchdog(t *testing.T) {
	time.AfterFunc(time.Hour, func() { panic("stuck") })
	done := make(chan int)
	go func() { done <- 1 }()
	<-done
}

// want: verified
func TestWatchdogGoroutine(t *testing.T) {
	go func() { time.Sleep(time.Hour); t.Error("stuck") }()
}

// want: panic
func TestShortWatchdog(t *testing.T) {
	go func() { time.Sleep(10 * time.Millisecond); t.Error("late") }() // at: TestShortWatchdog panic
}

// want: verified
func TestRearming(t *testing.T) {
	var n atomic.Int64
	var tick func()
	tick = func() { n.Add(1); time.AfterFunc(time.Second, tick) }
	tick()
}

// want: verified
func TestJanitorWithWorker(t *testing.T) {
	jobs := make(chan int)
	go func() {
		for range jobs {
		}
	}()
	go func() {
		for i := 0; ; i++ {
			time.Sleep(time.Second)
			jobs <- i
		}
	}()
}

// want: leak
func TestLeakAfterLongTimeout(t *testing.T) {
	c := make(chan int)
	go func() {
		time.Sleep(time.Minute)
		c <- 1 // at: TestLeakAfterLongTimeout leak
	}()
}
