package habits

import (
	"sync"
	"testing"
)

func TestAdd(t *testing.T) {
	var wg sync.WaitGroup
	c := new(Counts)
	wg.Go(c.Add)
	wg.Go(c.Add)
	wg.Wait()
}

func TestServe(t *testing.T) {
	Serve()
}

//go2pins:ignore all it never ends
func TestSkipped(t *testing.T) {
	select {}
}

func TestDo(t *testing.T) {
	t.Run("one thing", func(t *testing.T) { t.Error("one", testing.Short(), testing.Verbose()) })
	t.Run("two", func(t *testing.T) { t.Error("two") })
}
