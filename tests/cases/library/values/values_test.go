// Libraries that take values apart read the program's memory, and must neither hide a race nor invent one.
package values

import (
	"bytes"
	"fmt"
	"iter"
	"log"
	"maps"
	"reflect"
	"runtime"
	"runtime/debug"
	"slices"
	"sort"
	"sync"
	"testing"
)

func together(a, b func()) {
	var group sync.WaitGroup
	group.Go(a)
	group.Go(b)
	group.Wait() // at: TestPrintCallsStringUnderLock deadlock
}

type account struct {
	mu      sync.Mutex
	balance int
}

func (a *account) deposit() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.balance++
}

func (a *account) String() string {
	a.mu.Lock()
	defer a.mu.Unlock()
	return fmt.Sprint(a.balance)
}

// want: race
func TestPrintReadsThroughPointer(t *testing.T) {
	p := &struct{ n int }{}
	together(func() { p.n++ }, func() { fmt.Println(p) }) // at: TestPrintReadsThroughPointer race
}

// want: verified
func TestPrintCallsStringThatLocks(t *testing.T) {
	a := &account{}
	together(a.deposit, func() { fmt.Println([]*account{a, a}) })
}

// want: deadlock
func TestPrintCallsStringUnderLock(t *testing.T) {
	a := &account{}
	together(a.deposit, func() {
		a.mu.Lock()
		defer a.mu.Unlock()
		_ = fmt.Errorf("overdrawn: %v", a)
	})
}

type waiter chan bool

func (w waiter) String() string { <-w; return "" }

// want: verified
func TestPrintReadsInOrder(t *testing.T) {
	w, list := make(waiter), []int{0}
	together(func() { list[0]++; close(w) }, func() { fmt.Println(w, list) })
}

// want: race
func TestPrintReadsBeforeString(t *testing.T) {
	w, list := make(waiter), []int{0}
	together(func() { list[0]++; close(w) }, func() { fmt.Println(list, w) }) // at: TestPrintReadsBeforeString race
}

// want: race
func TestLoggingIsNoLock(t *testing.T) {
	n := 0
	together(func() { n++; log.Print("a") }, func() { log.Print("b"); n++ }) // at: TestLoggingIsNoLock race
}

// want: verified
func TestLoggerGuardsItsWriter(t *testing.T) {
	var out bytes.Buffer
	logger := log.New(&out, "", 0)
	together(func() { logger.Print("a") }, func() { logger.Print("b") })
	if text := out.String(); text != "a\nb\n" && text != "b\na\n" {
		t.Error(text)
	}
}

// want: race
func TestTwoLoggersShareWriter(t *testing.T) {
	var out bytes.Buffer
	together(func() { log.New(&out, "", 0).Print("a") }, func() { log.New(&out, "", 0).Print("b") }) // at: TestTwoLoggersShareWriter race
}

// want: race
func TestDeepEqualReadsMap(t *testing.T) {
	m := map[int]int{}
	together(func() { m[1] = 1 }, func() { reflect.DeepEqual(m, map[int]int{}) }) // at: TestDeepEqualReadsMap race
}

// want: verified
func TestDeepEqualReadsCopy(t *testing.T) {
	m := map[int]int{}
	clone := maps.Clone(m)
	together(func() { m[1] = 1 }, func() { reflect.DeepEqual(clone, map[int]int{}) })
}

// want: race
func TestReflectionWrites(t *testing.T) {
	var s struct{ A, B int8 }
	together(func() { s.A++ }, func() { reflect.ValueOf(&s).Elem().Field(0).SetInt(2) }) // at: TestReflectionWrites race
}

// want: verified
func TestReflectionWritesOtherField(t *testing.T) {
	var s struct{ A, B int8 }
	together(func() { s.A++ }, func() { reflect.ValueOf(&s).Elem().Field(1).SetInt(2) })
}

// want: test-failure
func TestMapKeysHaveNoOrder(t *testing.T) {
	m := map[int]int{1: 0, 2: 0}
	together(func() {}, func() {
		if reflect.ValueOf(m).MapKeys()[0].Int() != 1 {
			t.Error("2 came first") // at: TestMapKeysHaveNoOrder test-failure
		}
	})
}

// want: race
func TestSortWrites(t *testing.T) {
	list := []int{2, 1}
	together(func() { _ = fmt.Sprint(list) }, func() { sort.Slice(list, func(i, j int) bool { return i > j }) }) // at: TestSortWrites race
}

// want: leak
func TestPullNotStopped(t *testing.T) {
	next, _ := iter.Pull(slices.Values([]int{1, 2})) // at: TestPullNotStopped leak
	next()
}

// want: verified
func TestPullStopped(t *testing.T) {
	next, stop := iter.Pull(slices.Values([]int{1, 2}))
	defer stop()
	next()
}

func firstOf(channels ...any) any {
	var cases []reflect.SelectCase
	for _, c := range channels {
		cases = append(cases, reflect.SelectCase{Dir: reflect.SelectRecv, Chan: reflect.ValueOf(c)})
	}
	_, value, _ := reflect.Select(cases)
	return value.Interface()
}

func selectFromTwo(t *testing.T, capacity int) {
	words, pairs := make(chan string, capacity), make(chan [2]*int, capacity)
	n := 7
	go func() { words <- "word" }() // at: TestSelectAbandonsSender leak
	go reflect.ValueOf(pairs).Send(reflect.ValueOf([2]*int{nil, &n}))
	if got := firstOf(words, pairs); got != "word" && got != [2]*int{nil, &n} {
		t.Error(got)
	}
}

// want: leak
func TestSelectAbandonsSender(t *testing.T) { selectFromTwo(t, 0) }

// want: verified
func TestSelectWithBuffers(t *testing.T) { selectFromTwo(t, 1) }

// want: unsupported
func TestTypeMadeAtRunTime(t *testing.T) {
	together(func() {}, func() { reflect.ArrayOf(12345, reflect.TypeOf(0)) }) // at: TestTypeMadeAtRunTime unsupported
}

// want: verified
func TestLoggerSettingsOrder(t *testing.T) {
	logger, first, second := log.New(new(bytes.Buffer), "", 0), 0, 0
	together(func() {
		first = 1
		logger.SetPrefix("p")
		second = 1
		logger.SetFlags(log.Lmsgprefix)
	}, func() {
		if logger.Prefix() != "" && first != 1 || logger.Flags() != 0 && second != 1 {
			t.Error("a setting came before the write")
		}
	})
}

// want: verified
// assumes: just about to log
func TestCapturedLog(t *testing.T) {
	var out bytes.Buffer
	log.SetOutput(&out)
	together(func() { log.Print("a") }, func() { log.Print("b") })
}

// want: unsupported
func TestFreeOSMemoryCollects(t *testing.T) {
	finalized := make(chan bool)
	runtime.SetFinalizer(new([64]int), func(*[64]int) { close(finalized) })
	debug.FreeOSMemory() // at: TestFreeOSMemoryCollects unsupported
	<-finalized
}
