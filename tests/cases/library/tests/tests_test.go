package tests

import (
	"errors"
	"flag"
	"io/fs"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"syscall"
	"testing"
	"testing/synctest"
	"time"
)

// want: verified
func TestOrderOfSubtestsAndCleanups(t *testing.T) {
	var log []string
	t.Run("a b", func(t *testing.T) {
		t.Cleanup(func() { log = append(log, "outer") })
		t.Cleanup(func() { log = append(log, "skips"); t.SkipNow() })
		t.Run("p", func(t *testing.T) {
			t.Parallel()
			log = append(log, t.Name())
		})
		t.Run("p", func(t *testing.T) { log = append(log, t.Name()) })
	})
	const name = "TestOrderOfSubtestsAndCleanups/a_b/p"
	if got := strings.Join(log, " "); got != name+"#01 "+name+" skips outer" {
		t.Fatal(got)
	}
}

// want: race
func TestParallelSubtestsRace(t *testing.T) {
	count := 0
	for range 2 {
		t.Run("", func(t *testing.T) { t.Parallel(); count++ }) // at: TestParallelSubtestsRace race
	}
}

// want: deadlock
func TestLaterParallelSubtestBlocks(t *testing.T) {
	t.Run("ends", func(t *testing.T) { t.Parallel() })
	t.Run("blocks", func(t *testing.T) { t.Parallel(); <-make(chan int) }) // at: TestLaterParallelSubtestBlocks deadlock
}

// want: livelock
func TestSubtestSpins(t *testing.T) {
	t.Run("spins", func(t *testing.T) {
		var mu sync.Mutex
		mu.Lock()
		for !mu.TryLock() { // at: TestSubtestSpins livelock
			runtime.Gosched()
		}
	})
}

// want: leak
func TestSubtestLeaks(t *testing.T) {
	t.Run("leaks", func(t *testing.T) { go func() { select {} }() }) // at: TestSubtestLeaks leak
}

// want: test-failure
func TestSubtestFailsItsParent(t *testing.T) {
	t.Run("sub", func(*testing.T) { t.Fatal("the parent's") }) // at: TestSubtestFailsItsParent test-failure
	panic("not reached")
}

// want: panic
func TestErrorAfterTheEnd(t *testing.T) {
	go func() { time.Sleep(time.Second); t.Error("late") }() // at: TestErrorAfterTheEnd panic
}

// want: panic
func TestLogAfterTheEnd(t *testing.T) {
	go t.Log("perhaps late") // at: TestLogAfterTheEnd panic
}

// want: verified
func TestLogAfterTheEndOfASubtest(t *testing.T) {
	var wg sync.WaitGroup
	t.Run("sub", func(t *testing.T) { wg.Go(func() { t.Log("goes to the parent") }) })
	wg.Wait()
}

// want: test-failure deadlock
func TestFatalInAnotherGoroutine(t *testing.T) {
	done := make(chan bool)
	go func(tb testing.TB) { tb.Fatal("ends this goroutine only"); done <- true }(t) // at: TestFatalInAnotherGoroutine test-failure
	<-done                                                                           // at: TestFatalInAnotherGoroutine deadlock
}

// want: panic
func TestGoexit(t *testing.T) { runtime.Goexit() } // at: TestGoexit panic

// want: verified
func TestContextEndsBeforeCleanups(t *testing.T) {
	var wg sync.WaitGroup
	wg.Go(func() { <-t.Context().Done() })
	t.Cleanup(wg.Wait)
}

// want: verified
func TestOwnTIsNotTheTest(t *testing.T) {
	var mock testing.T
	if mock.Error("expected"); !mock.Failed() || t.Failed() {
		t.Fail()
	}
}

// want: test-failure
func TestExit(t *testing.T) { os.Exit(1) } // at: TestExit test-failure

var rounds = flag.Int("rounds", 3, "")

// want: verified
func TestProcess(t *testing.T) {
	t.Run("sets", func(t *testing.T) {
		if t.Setenv("KEY", "value"); os.Getenv("KEY") != "value" {
			t.Error("not set")
		}
	})
	_, isSet := os.LookupEnv("KEY")
	if isSet || !flag.Parsed() || *rounds != 3 || flag.Lookup("test.v") == nil || testing.Short() || !testing.Testing() {
		t.Error("flags or environment")
	}
	err := &fs.PathError{Op: "open", Path: "x", Err: syscall.ENOENT}
	if !os.IsNotExist(err) || !errors.Is(err, os.ErrNotExist) || err.Error() != "open x: no such file or directory" {
		t.Error(err)
	}
}

// want: verified
func TestRuntime(t *testing.T) {
	pc, file, _, _ := runtime.Caller(0)
	if name := runtime.FuncForPC(pc).Name(); !strings.HasSuffix(name, "/tests.TestRuntime") || !strings.HasSuffix(file, "/tests_test.go") {
		t.Error(name, file)
	}
	header := func() string {
		stack := make([]byte, 64)
		return strings.Fields(string(stack[:runtime.Stack(stack, false)]))[1]
	}
	other := make(chan string)
	go func() { other <- header() }()
	if own := header(); own == <-other || own != header() {
		t.Error(own)
	}
	runtime.AddCleanup(new(int), func(string) {}, "unused")
	defer func() { _ = recover().(*runtime.TypeAssertionError) }()
	_ = any(1).(string)
}

// want: verified
func TestBubble(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start, stage := time.Now(), 0
		go func() { stage = 1; time.Sleep(time.Hour); stage = 2 }()
		if synctest.Wait(); start.Year() != 2000 {
			t.Error(start)
		}
		time.Sleep(time.Hour)
		if synctest.Wait(); stage != 2 || time.Since(start) != time.Hour {
			t.Error(stage, time.Since(start))
		}
	})
}

// want: panic
func TestBubbleIsLeftBlocked(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { go time.Sleep(time.Second) }) // at: TestBubbleIsLeftBlocked panic
}

// want: deadlock
func TestBubbleWaitsForALock(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var mu sync.Mutex
		mu.Lock()
		time.AfterFunc(time.Second, mu.Unlock)
		mu.Lock() // at: TestBubbleWaitsForALock deadlock
	})
}

// want: verified
func TestMapPublishes(t *testing.T) {
	var m sync.Map
	var wg sync.WaitGroup
	winners := make(chan bool, 1)
	for i := range 2 {
		wg.Go(func() {
			own := new(int)
			*own = i + 1
			if actual, loaded := m.LoadOrStore("key", own); !loaded {
				winners <- true
			} else if *actual.(*int) != 2-i {
				t.Error("not the other's")
			}
		})
	}
	wg.Wait()
	m.Range(func(key, _ any) bool { m.Delete(key); return true })
	if _, ok := m.Load("key"); ok {
		t.Error("not deleted")
	}
}

// want: race
func TestMapOrdersOnlyItsKey(t *testing.T) {
	var m sync.Map
	value := 0
	m.Store("other", 0)
	go func() { value = 1; m.Store("key", 1) }()
	time.Sleep(time.Second)
	m.Load("other")
	println(value) // at: TestMapOrdersOnlyItsKey race
}

// want: race
func TestUseAfterPut(t *testing.T) {
	pool := sync.Pool{New: func() any { return new(int) }}
	var wg sync.WaitGroup
	for range 2 {
		wg.Go(func() { p := pool.Get().(*int); pool.Put(p); *p = 1 }) // at: TestUseAfterPut race
	}
	wg.Wait()
}

// want: verified
func TestUseBeforePut(t *testing.T) {
	pool := sync.Pool{New: func() any { return new(int) }}
	once := sync.OnceValue(func() int { return 1 })
	var wg sync.WaitGroup
	for range 2 {
		wg.Go(func() { p := pool.Get().(*int); *p = once(); pool.Put(p) })
	}
	wg.Wait()
}

// want: verified
func TestResetLeavesNoStaleTick(t *testing.T) {
	timer := time.NewTimer(time.Millisecond)
	time.Sleep(time.Second)
	if !timer.Stop() || len(timer.C) > 0 {
		t.Error("the tick was not taken back")
	}
}

func explode() { panic("deep") }

// want: verified
func TestTraceShowsThePanic(t *testing.T) {
	defer func() {
		if recover(); !strings.Contains(string(debug.Stack()), "tests.explode(") {
			t.Error(string(debug.Stack()))
		}
	}()
	explode()
}

type guarded struct {
	sync.Mutex
	value int
}

var snapshot guarded

func copyOf(waits bool) {
	var wg sync.WaitGroup
	g := new(guarded)
	wg.Go(func() { g.Lock(); g.Unlock() }) // at: TestCopyOfALockInUse race
	if waits {
		wg.Wait()
	}
	snapshot = *g
	wg.Wait()
}

// want: race
func TestCopyOfALockInUse(t *testing.T) { copyOf(false) }

// want: verified
func TestCopyOfAnIdleLock(t *testing.T) { copyOf(true) }
