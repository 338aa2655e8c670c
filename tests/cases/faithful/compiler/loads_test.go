package compiler

import (
	"fmt"
	"sync"
	"testing"
	"time"
	"unsafe"
)

func together(f, g func()) {
	var wg sync.WaitGroup
	wg.Go(f)
	wg.Go(g)
	wg.Wait()
}

// A promoted method reads only the embedded field.
// want: verified
func TestEmbeddedLock(t *testing.T) {
	guarded := struct {
		*sync.Mutex
		n int
	}{Mutex: new(sync.Mutex)}
	count := func() {
		guarded.Lock()
		defer guarded.Unlock()
		guarded.n++
	}
	together(count, count)
}

type named struct {
	fmt.Stringer
	renames int
}

type record struct {
	named
	reads int
}

// want: verified
func TestEmbeddedTwice(t *testing.T) {
	records := []record{{named: named{Stringer: time.Second}}}
	together(func() { t.Log(records[0].String()) }, func() { records[0].renames, records[0].reads = 1, 1 })
}

// want: race
func TestEmbeddedReplaced(t *testing.T) {
	r := record{named: named{Stringer: time.Second}}
	together(func() { t.Log(r.String()) }, func() { r.Stringer = time.Hour }) // at: TestEmbeddedReplaced race
}

// want: race
func TestCopiedFirst(t *testing.T) {
	r := record{named: named{Stringer: time.Second}}
	together(func() { copied := r; t.Log(copied.String()) }, func() { r.reads++ }) // at: TestCopiedFirst race
}

func measure[T ~[2]int](p *T) (size uintptr) {
	for range *p {
		size += unsafe.Sizeof(*p)
	}
	return size
}

// want: verified
func TestNotEvaluated(t *testing.T) {
	var cells [2]int
	together(func() { t.Log(measure(&cells), measure[[2]int](nil)) }, func() { cells[0]++ })
}
