package parallel

import (
	"os"
	"sync"
	"sync/atomic"
	"testing"
)

var prefix = "item"

func label() string { return prefix + "-1" } // at: TestDefaultLabel race, TestCustomLabel race

// want: race
func TestDefaultLabel(t *testing.T) {
	t.Parallel()
	label()
}

// want: race
func TestCustomLabel(t *testing.T) {
	inParallel(t)
	t.Run("custom", func(*testing.T) { prefix = "custom" })
}

func inParallel(t *testing.T) { t.Parallel() }

var (
	lock  sync.Mutex
	names = map[string]bool{}
)

func register(name string) {
	lock.Lock()
	defer lock.Unlock()
	names[name] = true
}

// want: verified
func TestRegisterOne(t *testing.T) {
	t.Parallel()
	register("one")
}

// Its leak is its own, and none of the test beside it.
// want: leak
func TestRegisterOther(t *testing.T) {
	t.Parallel()
	register("other")
	go func() { select {} }() // at: TestRegisterOther leak
}

var requests atomic.Int32

// want: test-failure
func TestCountsItsRequest(t *testing.T) {
	t.Parallel()
	before := requests.Load()
	if requests.Add(1) != before+1 {
		t.Error("another request was counted") // at: TestCountsItsRequest test-failure
	}
}

// want: verified
func TestMakesRequest(t *testing.T) {
	t.Parallel()
	requests.Add(1)
}

var level int

// What comes before Parallel runs alone.
// want: verified
func TestSetsLevelFirst(t *testing.T) {
	level = 1
	t.Parallel()
}

// want: verified
func TestReadsLevel(t *testing.T) {
	t.Parallel()
	t.Log(level)
}

// Only its subtest is parallel, and that ends before the test does.
// want: verified
func TestSetsLevelInSubtest(t *testing.T) {
	t.Run("inner", func(t *testing.T) {
		t.Parallel()
		level = 2
	})
}

var (
	limit   int
	current = &limit
)

func through(t interface{ Parallel() }) { t.Parallel() }

// want: race
func TestSetsThroughPointer(t *testing.T) {
	through(t)
	*current = 1 // at: TestSetsThroughPointer race, TestReadsLimit race
}

func wrapped(test func(*testing.T)) func(*testing.T) {
	return func(t *testing.T) {
		t.Parallel()
		test(t)
	}
}

// want: race
func TestReadsLimit(t *testing.T) { wrapped(func(t *testing.T) { t.Log(limit) })(t) }

// want: test-failure
func TestSetsEnvironment(t *testing.T) {
	t.Parallel()
	if os.Setenv("MODE", "fast"); os.Getenv("MODE") != "fast" {
		t.Error("the mode is lost") // at: TestSetsEnvironment test-failure
	}
}

// want: verified
func TestClearsEnvironment(t *testing.T) {
	t.Parallel()
	os.Unsetenv("MODE")
}

var isSpoiled bool

// It could be parallel, but is not, and what one test leaves to the next is not checked.
// want: verified
func TestSpoils(t *testing.T) {
	if isSpoiled {
		t.Parallel()
	}
	isSpoiled = true
}

// want: verified
func TestNeedsFresh(t *testing.T) {
	if t.Parallel(); isSpoiled {
		t.Error("spoiled")
	}
}
