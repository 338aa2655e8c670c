// tests/entries.test.ts checks this package without --run: only the tests with a verdict must be entries.
package entries

import (
	"context"
	"fmt"
	"math/rand"
	"os/exec"
	"sync"
	"testing"
	"time"
)

func sum(parallel bool) (total int) {
	if !parallel {
		return 3
	}
	parts := make(chan int)
	go func() { parts <- 1 }()
	go func() { parts <- 2 }()
	return <-parts + <-parts
}

// want: verified
func TestStarts(t *testing.T) { sum(true) }

func TestCouldStart(t *testing.T) { sum(false) }

// want: verified
func TestStartsByChance(t *testing.T) { sum(rand.Intn(2) == 0) }

func TestFailsAlone(t *testing.T) { t.Error(sum(false)) }

func TestSleeps(t *testing.T) { time.Sleep(time.Hour) }

// The machine learns here that it must keep the time, and starts this test again.
func TestLooksAtTick(t *testing.T) {
	ticker := time.NewTicker(time.Second)
	defer ticker.Stop()
	first := <-ticker.C
	t.Log((<-ticker.C).Sub(first))
}

func TestSubtestsInTurn(t *testing.T) {
	t.Run("a", func(t *testing.T) {})
	t.Run("b", func(t *testing.T) {})
}

// want: race
func TestSubtestsAtOnce(t *testing.T) {
	count := 0
	for _, name := range []string{"a", "b"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			count++ // at: TestSubtestsAtOnce race
		})
	}
}

// want: deadlock
func TestBlocksAlone(t *testing.T) {
	var mu sync.Mutex
	mu.Lock()
	mu.Lock() // at: TestBlocksAlone deadlock
}

// want: verified
func TestTimerFunction(t *testing.T) { time.AfterFunc(time.Second, func() {}).Stop() }

// want: verified
func TestStartsInLibrary(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan bool)
	context.AfterFunc(ctx, func() { close(done) })
	cancel()
	<-done
}

// want: unsupported
func TestUnsupportedFirst(t *testing.T) {
	exec.Command("/bin/true").Run() // at: TestUnsupportedFirst unsupported
	sum(true)
}

func FuzzAlone(f *testing.F) {
	f.Add(false)
	f.Fuzz(func(t *testing.T, parallel bool) { sum(parallel) })
}

// want: test-failure
func FuzzSeeds(f *testing.F) {
	f.Helper()
	f.Setenv("MODE", "fuzz")
	f.Add(false, "first")
	f.Add(true, "second")
	f.Fuzz(func(t *testing.T, parallel bool, name string) {
		if sum(parallel); name == "second" && t.Name() == "FuzzSeeds/seed#1" {
			t.Fail() // at: FuzzSeeds test-failure
		}
	})
}

func Example_alone() {
	fmt.Println(sum(false))
	// Output: 3
}

func Example_withoutOutput() { sum(true) }

func greet() {
	var wg sync.WaitGroup
	wg.Go(func() { fmt.Println("a") })
	wg.Go(func() { fmt.Println("b") })
	wg.Wait()
}

// want: test-failure
func Example_ordered() {
	greet() // at: Example_ordered test-failure
	// Output:
	// a
	// b
}

// want: verified
func Example_unordered() {
	greet()
	// Unordered output:
	// a
	// b
}
