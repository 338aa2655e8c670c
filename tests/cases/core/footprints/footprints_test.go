// In each test, a step depends on something other than its own goroutine and the objects that it names. Bystanders
// multiply the states, so that the search caches the step. tests/schedules/audit.test.ts compares each with a real one.
package footprints

import (
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
	"unsafe"
)

var noise atomic.Int32

// bystanders returns a function that waits for them.
func bystanders() func() {
	var all sync.WaitGroup
	var own [2]atomic.Int32
	for i := range own {
		all.Go(func() {
			for range 2 {
				own[i].Add(1)
			}
			noise.Add(int32(1 - 2*i))
		})
	}
	return all.Wait
}

// want: verified
func TestFreeSlots(t *testing.T) {
	defer bystanders()()
	var all sync.WaitGroup
	for range 2 {
		all.Go(func() {
			runtime.Gosched()
			all.Go(runtime.Gosched)
		})
	}
	all.Wait()
}

// want: verified
func TestParkedReceivers(t *testing.T) {
	defer bystanders()()
	values, got := make(chan int, 1), make(chan int, 2)
	for i := range 2 {
		go func() {
			time.Sleep(time.Duration(i))
			got <- <-values
		}()
	}
	time.Sleep(5)
	values <- 1
	values <- 2
	if <-got+<-got != 3 {
		t.Error("a value was lost")
	}
}

// want: verified
func TestSleepers(t *testing.T) {
	defer bystanders()()
	var all sync.WaitGroup
	for i := range 2 {
		all.Go(func() {
			runtime.Gosched()
			time.Sleep(time.Duration(2 + i))
		})
	}
	all.Wait()
}

// want: verified
func TestTimersThatHoldEachOther(t *testing.T) {
	defer bystanders()()
	var all sync.WaitGroup
	var last atomic.Pointer[time.Timer]
	all.Add(3)
	for range 3 {
		go func() {
			before := last.Load()
			last.Store(time.AfterFunc(time.Second, func() {
				if before != nil && before.Stop() {
					all.Done()
				}
				all.Done()
			}))
		}()
	}
	all.Wait()
}

// want: verified
func TestPipeline(t *testing.T) {
	defer bystanders()()
	first, second := make(chan *int), make(chan *int, 1)
	go func() {
		defer close(first)
		for i := range 3 {
			runtime.Gosched()
			first <- &i
		}
	}()
	go func() {
		defer close(second)
		for value := range first {
			runtime.Gosched()
			second <- value
		}
	}()
	for range second {
		runtime.Gosched()
	}
}

type link struct {
	next  *link
	marks map[int]string
}

var global atomic.Pointer[link]

// want: verified
func TestHeapChangesShape(t *testing.T) {
	var local atomic.Pointer[link]
	var all sync.WaitGroup
	for i, top := range []*atomic.Pointer[link]{&global, &local, &local} {
		all.Go(func() {
			own := &link{marks: map[int]string{i: strings.Repeat("x", i)}}
			own.next = &link{next: own}
			runtime.Gosched()
			old := top.Swap(own)
			global.CompareAndSwap(nil, old)
			top.CompareAndSwap(own, old)
		})
	}
	all.Wait()
}

// want: verified
func TestAddresses(t *testing.T) {
	defer bystanders()()
	addresses := make(chan uintptr, 2)
	release := make(chan struct{})
	for range 2 {
		go func() {
			own := new(int)
			runtime.Gosched()
			addresses <- uintptr(unsafe.Pointer(own))
			<-release
			*own++
		}()
	}
	if <-addresses == <-addresses {
		t.Error("two live objects have one address")
	}
	close(release)
}

// want: verified
func TestSubtestsTakeTheLead(t *testing.T) {
	defer bystanders()()
	for range 2 {
		t.Run("outer", func(t *testing.T) {
			t.Run("inner", func(*testing.T) { runtime.Gosched() })
		})
	}
}

// want: test-failure
func TestStacksOfOthers(t *testing.T) {
	defer bystanders()()
	go func() {
		runtime.Gosched()
		time.Sleep(1)
	}()
	runtime.Gosched()
	buffer := make([]byte, 2000)
	if strings.Contains(string(buffer[:runtime.Stack(buffer, true)]), "[sleep]") {
		t.Error("it is asleep") // at: TestStacksOfOthers test-failure
	}
}

// want: verified
func TestCrowd(t *testing.T) {
	release, values := make(chan struct{}), make(chan int, 1)
	defer close(release)
	for range 31 {
		go func() { <-release }()
	}
	defer bystanders()()
	go func() { <-values }()
	time.Sleep(1)
	values <- 1
}

// want: verified
func TestLongLoop(t *testing.T) {
	var all sync.WaitGroup
	var total atomic.Pointer[link]
	for range 2 {
		all.Go(func() {
			list := total.Load()
			for i := range 40_000 {
				if next := (&link{next: list}); i%20_000 == 0 {
					list = next
				}
			}
			total.Store(list)
		})
	}
	all.Wait()
}

// want: race
func TestAddBesideWait(t *testing.T) {
	defer bystanders()()
	var group sync.WaitGroup
	go group.Wait()
	runtime.Gosched()
	group.Add(1) // at: TestAddBesideWait race
	group.Done()
}
