// One small entry for each thing that a back end must get right. tests/backends/ltsmin.test.ts checks them with LTSmin.
package kinds

import (
	"os"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// want: deadlock
func TestDeadlock(t *testing.T) {
	var a, b sync.Mutex
	lock := func(first, second *sync.Mutex) {
		first.Lock()
		second.Lock() // at: TestDeadlock deadlock
		second.Unlock()
		first.Unlock()
	}
	go lock(&a, &b)
	lock(&b, &a)
}

// want: race, test-failure
func TestLostUpdate(t *testing.T) {
	var wg sync.WaitGroup
	n := 0
	for range 2 {
		wg.Go(func() { n++ }) // at: TestLostUpdate race
	}
	wg.Wait()
	if n != 2 {
		t.Error("an update was lost") // at: TestLostUpdate test-failure
	}
}

// want: verified
func TestGuardedUpdate(t *testing.T) {
	var wg sync.WaitGroup
	var mu sync.Mutex
	n := 0
	for range 3 {
		wg.Go(func() {
			mu.Lock()
			n++
			mu.Unlock()
		})
	}
	wg.Wait()
	if n != 3 {
		t.Error("an update was lost")
	}
}

// want: panic
func TestClosedTwice(t *testing.T) {
	done := make(chan int)
	go close(done)
	<-done
	close(done) // at: TestClosedTwice panic
}

func toss() int {
	ready := make(chan int)
	close(ready)
	select {
	case <-ready: // at: TestBlink livelock
		return 0
	case <-ready:
		return 1
	}
}

func oneInMany() bool {
	for range 24 {
		if toss() != 0 {
			return false
		}
	}
	return true
}

// No random schedule gets far enough to learn that n is written while it is shared.
//
// want: race
func TestRaceThatSamplesMiss(t *testing.T) {
	if oneInMany() {
		n, done := 0, make(chan int)
		go func() {
			n++ // at: TestRaceThatSamplesMiss race
			close(done)
		}()
		n++
		<-done
	}
}

var never = make(chan int)

func chatter() {
	ping := make(chan int)
	go func() {
		for range ping {
		}
	}()
	for {
		ping <- 1
	}
}

// want: deadlock
func TestDeadlockWhileOthersRun(t *testing.T) {
	go chatter()
	<-never // at: TestDeadlockWhileOthersRun deadlock
}

// want: leak
func TestLeakWhileOthersRun(t *testing.T) {
	go chatter()
	go func() { <-never }() // at: TestLeakWhileOthersRun leak
}

// want: livelock
func TestLivelock(t *testing.T) {
	var ready atomic.Bool
	go func() { ready.Store(false) }()
	for !ready.Load() { // at: TestLivelock livelock
	}
}

// spinThrough needs the clock to advance more often than it may stall.
func spinThrough() {
	for range 3 {
		var ready atomic.Bool
		time.AfterFunc(time.Second, func() { ready.Store(true) })
		for !ready.Load() {
		}
	}
}

// want: verified
func TestSpinsUntilTimer(t *testing.T) { spinThrough() }

// want: panic
func TestPanicsAfterSpinning(t *testing.T) {
	spinThrough()
	panic("time has passed") // at: TestPanicsAfterSpinning panic
}

// want: unsupported
func TestOutside(t *testing.T) {
	if oneInMany() {
		os.Chdir("/etc") // at: TestOutside unsupported
	}
}

// want: verified
func TestReliesOnTiming(t *testing.T) {
	done := make(chan int, 1)
	go func() { done <- 1 }()
	select {
	case <-done:
	case <-time.After(time.Second):
		t.Error("too slow")
	}
}

// want: verified
func TestLargeState(t *testing.T) {
	numbers, sums := make([]int, 20_000), make(chan int)
	for i := range numbers {
		numbers[i] = i
	}
	for _, at := range []int{1, len(numbers) - 1} {
		go func() { sums <- numbers[at] }()
	}
	if <-sums+<-sums != len(numbers) {
		t.Error("the numbers have changed")
	}
}

var (
	served atomic.Bool
	phase  int
)

// want: verified
func TestServe(t *testing.T) {
	go func() { served.Store(true) }()
	for !served.Load() {
		phase = 1
		phase = 0
	}
	phase = 2
}

var light int

// want: livelock
func TestBlink(t *testing.T) {
	for {
		light = 1 + toss()
		light = 0
	}
}
