//go:build go1.27

package releases

import (
	"math/rand/v2"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

type guarded[T any] struct {
	sync.Mutex
	value T
}

func (g *guarded[T]) With[R any](f func(*T) R) R {
	g.Lock() // at: TestGenericMethodLocksTwice deadlock
	defer g.Unlock()
	return f(&g.value)
}

func increment(n *int) int { *n++; return *n }

// want: verified
func TestGenericMethodLocks(t *testing.T) {
	var g guarded[int]
	var group sync.WaitGroup
	group.Go(func() { g.With(increment) })
	g.With(increment)
	if group.Wait(); g.value != 2 {
		t.Error(g.value)
	}
}

// want: deadlock
func TestGenericMethodLocksTwice(t *testing.T) {
	var g guarded[int]
	g.With(func(*int) bool { return g.With(increment) > 0 })
}

// want: verified
func TestSleepLetsTheBubbleSettle(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		woke := false
		go func() { time.Sleep(time.Second); woke = true }()
		if synctest.Sleep(time.Second); !woke {
			t.Error("still asleep")
		}
	})
}

// want: race
func TestPlainSleepDoesNot(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		woke := false
		go func() { time.Sleep(time.Second); woke = true }()
		time.Sleep(time.Second)
		t.Log(woke) // at: TestPlainSleepDoesNot race
	})
}

// want: test-failure
func TestEachRandomValue(t *testing.T) {
	if rand.N(int8(7)) == 5 {
		t.Error("five") // at: TestEachRandomValue test-failure
	}
}
