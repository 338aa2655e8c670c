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
