// Verdicts that depend on the finer points of Go's scheduler, and on reductions being exact.
package schedules

import (
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"
	"unsafe"
)

// want: race
func TestAddInsideTheGoroutine(t *testing.T) {
	var wg sync.WaitGroup
	go func() { wg.Add(1); wg.Done() }() // at: TestAddInsideTheGoroutine race
	wg.Wait()
}

// want: verified
func TestAddWhileHeld(t *testing.T) {
	var wg sync.WaitGroup
	wg.Add(1)
	go func() { wg.Add(1); go wg.Done(); wg.Done() }()
	wg.Wait()
}

// want: race
func TestLockOverwritten(t *testing.T) {
	var mu sync.Mutex
	go func() { mu = sync.Mutex{} }()
	mu.Lock() // at: TestLockOverwritten race
}

// want: race panic
func TestCloseBesideSend(t *testing.T) {
	c := make(chan int, 1)
	go close(c) // at: TestCloseBesideSend race
	c <- 1      // at: TestCloseBesideSend panic
}

// A race makes its accesses scheduling points, which shows what it can lead to.
//
// want: race test-failure
func TestRacyIncrement(t *testing.T) {
	n := 0
	var wg sync.WaitGroup
	wg.Go(func() { n++ })
	wg.Go(func() { n++ }) // at: TestRacyIncrement race
	wg.Wait()
	if n != 2 {
		t.Fail() // at: TestRacyIncrement test-failure
	}
}

// want: test-failure
func TestReceiverMayNotBeThereYet(t *testing.T) {
	c := make(chan int)
	defer close(c)
	go func() { <-c }()
	select {
	case c <- 1:
	default:
		t.Fail() // at: TestReceiverMayNotBeThereYet test-failure
	}
}

// want: verified
func TestReceiversAreParkedInOrder(t *testing.T) {
	c, first := make(chan int), make(chan int, 2)
	for id := range 2 {
		go func() { <-c; first <- id }()
		time.Sleep(time.Second)
	}
	select {
	case c <- 1:
		if <-first != 0 {
			t.Fail()
		}
	default:
		t.Fail()
		c <- 1
	}
	c <- 1
}

// want: verified
func TestSpinUntilSleepersAreDone(t *testing.T) {
	var done atomic.Bool
	go func() {
		for range 4 {
			time.Sleep(time.Millisecond)
		}
		done.Store(true)
	}()
	for !done.Load() {
		runtime.Gosched()
	}
}

// want: test-failure
func TestFailsAfterSpinning(t *testing.T) {
	TestSpinUntilSleepersAreDone(t)
	t.Fail() // at: TestFailsAfterSpinning test-failure
}

// want: verified
func TestSelectTakesEveryCaseInTheEnd(t *testing.T) {
	busy, quit := make(chan int), make(chan int)
	close(busy)
	go close(quit)
	for {
		select {
		case <-busy:
		case <-quit:
			return
		}
	}
}

// want: leak
func TestLeakBesideATicker(t *testing.T) {
	never := make(chan int)
	go func() { <-never }() // at: TestLeakBesideATicker leak
	go func() {
		for range time.Tick(time.Second) {
			_ = len(never)
		}
	}()
}

// want: verified
func TestLocksOrderedByAddress(t *testing.T) {
	both := func(a, b *sync.Mutex) {
		if uintptr(unsafe.Pointer(a)) > uintptr(unsafe.Pointer(b)) {
			a, b = b, a
		}
		a.Lock()
		b.Lock()
		b.Unlock()
		a.Unlock()
	}
	a, b := new(sync.Mutex), new(sync.Mutex)
	go both(a, b)
	go both(b, a)
}

// want: test-failure
func TestTryLockSeesACriticalSection(t *testing.T) {
	var mu sync.Mutex
	go func() { mu.Lock(); mu.Unlock() }()
	if !mu.TryLock() {
		t.Fail() // at: TestTryLockSeesACriticalSection test-failure
		return
	}
	mu.Unlock()
}

// want: test-failure
func TestSecondSenderCanBeFirst(t *testing.T) {
	c := make(chan int, 2)
	go func() { c <- 1 }()
	go func() { c <- 2 }()
	if <-c != 1 {
		t.Fail() // at: TestSecondSenderCanBeFirst test-failure
	}
}

func named(seen chan int) (a, b int) {
	a = 1
	go func() { seen <- a }()
	return a, 2
}

// want: verified
func TestReturnOfAResultIsNoWrite(t *testing.T) {
	seen := make(chan int)
	named(seen)
	<-seen
}

// want: test-failure
func TestMapOrder(t *testing.T) {
	for key := range map[int]bool{1: true, 2: true, 3: true} {
		if key == 2 {
			t.Fail() // at: TestMapOrder test-failure
		}
		break
	}
}

// One preemption at the right one of 100,000 steps loses an update.
//
// want: test-failure
func TestNeedleInAHaystack(t *testing.T) {
	var work, total atomic.Int64
	var wg sync.WaitGroup
	for id := range 100 {
		wg.Go(func() {
			for i := range 1000 {
				if work.Add(1); i == 500+id {
					total.Store(total.Load() + 1)
				}
			}
		})
	}
	wg.Wait()
	if total.Load() != 100 {
		t.Fail() // at: TestNeedleInAHaystack test-failure
	}
}

// The model has no statistics to give, so what follows from them is not the test's fault.
//
// want: unsupported
func TestRestsOnMemoryStatistics(t *testing.T) {
	var stats runtime.MemStats
	if runtime.ReadMemStats(&stats); stats.HeapAlloc == 0 {
		t.Fail() // at: TestRestsOnMemoryStatistics unsupported
	}
}
