package compiler

import (
	"sync"
	"testing"
)

type group struct{ wg sync.WaitGroup }

func (g *group) Wait() error {
	g.wg.Wait()
	return nil
}

func fetch() (int, error) {
	var g group
	total := 0
	g.wg.Go(func() { total = 5 })
	return total, g.Wait()
}

// Go's compiler makes the calls of a statement before it reads the variables, so total is read after Wait.
// want: verified
func TestReturnBesideWait(t *testing.T) {
	if total, err := fetch(); total != 5 || err != nil {
		t.Fatal(total, err)
	}
}

var outbox chan int

func replaceOutbox() int {
	outbox = make(chan int, 1)
	return 1
}

// A select reads its channel before the calls in the value, also if it has only one case. A plain send reads it after them.
// want: verified
func TestChannelOfOnlyCase(t *testing.T) {
	first := make(chan int, 1)
	outbox = first
	select {
	case outbox <- 1 + replaceOutbox():
	}
	second := outbox
	outbox <- 1 + replaceOutbox()
	if len(first) != 1 || len(second) != 0 || len(outbox) != 1 {
		t.Fatal(len(first), len(second), len(outbox))
	}
}
