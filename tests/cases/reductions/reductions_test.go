// Programs that are verified only because steps commute or values do not matter, each with a twin in which they do.
package reductions

import (
	"fmt"
	"reflect"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func pairs(t *testing.T, careless int) {
	for i := range 24 {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			var lock sync.Mutex
			var both sync.WaitGroup
			total := 0
			for range 2 {
				both.Go(func() {
					lock.Lock()
					seen := total
					if i == careless {
						lock.Unlock()
						lock.Lock()
					}
					total = seen + 1
					lock.Unlock()
				})
			}
			if both.Wait(); total != 2 {
				t.Fail() // at: TestCarelessPair test-failure
			}
		})
	}
}

// want: verified
func TestPairs(t *testing.T) { pairs(t, -1) }

// want: test-failure
func TestCarelessPair(t *testing.T) { pairs(t, 17) }

// want: verified
func TestSumIsDropped(t *testing.T) {
	var all sync.WaitGroup
	var sum atomic.Int64
	for i := range 30 {
		all.Go(func() { sum.Add(1 << i); sum.Add(1 << i) })
	}
	if all.Wait(); sum.Load() != 1<<31-2 {
		t.Fail()
	}
}

// want: race
func TestAdditionsOrderOnlySomeRuns(t *testing.T) {
	var sum atomic.Int64
	var both sync.WaitGroup
	text := ""
	both.Go(func() { text = "set"; sum.Add(1) }) // at: TestAdditionsOrderOnlySomeRuns race
	both.Go(func() { sum.Add(1); t.Log(text) })  // at: TestAdditionsOrderOnlySomeRuns race
	both.Wait()
}

func stamps(count int) []time.Time {
	var all sync.WaitGroup
	times := make([]time.Time, count)
	for i := range times {
		all.Go(func() { times[i] = time.Now() })
	}
	all.Wait()
	return times
}

// want: verified
func TestReadingsAreOnlyStored(t *testing.T) {
	times := stamps(30)
	if copied := times[0]; copied != times[0] || times[0] == times[1] || times[0] == (time.Time{}) {
		t.Fail()
	}
}

// want: test-failure
func TestReadingsAreCompared(t *testing.T) {
	if times := stamps(2); times[1].Before(times[0]) {
		t.Fail() // at: TestReadingsAreCompared test-failure
	}
}

// want: verified
func TestReadingsDifferDeeply(t *testing.T) {
	if times := stamps(2); reflect.DeepEqual(times[0], times[1]) {
		t.Fail()
	}
}

// want: verified
func TestReadingIsPrinted(t *testing.T) {
	if text := fmt.Sprint(stamps(2)); text[:4] != "[202" {
		t.Error(text)
	}
}

// want: verified
func TestReadingsDifferInPrivateFields(t *testing.T) {
	type stamp struct{ at time.Time }
	if times := stamps(2); fmt.Sprintf("%+v", stamp{times[0]}) == fmt.Sprintf("%+v", stamp{times[1]}) {
		t.Fail()
	}
}

// want: verified
func TestReadingsDifferToReflection(t *testing.T) {
	monotonic := func(at time.Time) int64 { return reflect.ValueOf(at).Field(1).Int() }
	if times := stamps(2); monotonic(times[0]) == monotonic(times[1]) {
		t.Fail()
	}
}

func signal(underLock bool) {
	var lock sync.Mutex
	var ready atomic.Bool
	changed := sync.NewCond(&lock)
	go func() {
		if underLock {
			lock.Lock()
			defer lock.Unlock()
		}
		ready.Store(true)
		changed.Signal()
	}()
	lock.Lock()
	defer lock.Unlock()
	for !ready.Load() {
		changed.Wait() // at: TestSignalIsLost deadlock
	}
}

// want: verified
func TestSignalUnderLock(*testing.T) { signal(true) }

// want: deadlock
func TestSignalIsLost(*testing.T) { signal(false) }

// want: race
func TestSignalHidesNoRace(t *testing.T) {
	var lock sync.Mutex
	var both sync.WaitGroup
	changed, ready, text := sync.NewCond(&lock), false, ""
	both.Go(func() {
		lock.Lock()
		ready, text = true, "set" // at: TestSignalHidesNoRace race
		changed.Broadcast()
		lock.Unlock()
	})
	both.Go(func() { t.Log(text) }) // at: TestSignalHidesNoRace race
	lock.Lock()
	for !ready {
		changed.Wait()
	}
	lock.Unlock()
	both.Wait()
}
