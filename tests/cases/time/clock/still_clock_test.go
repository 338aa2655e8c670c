package clock

import (
	"sync"
	"testing"
	"time"
)

type entry struct {
	value   *int
	expires time.Time
}

func (e *entry) get() *int {
	if time.Now().After(e.expires) {
		return nil
	}
	return e.value
}

// The entry can expire between the check and the use.
// want: panic
func TestCheckThenUse(t *testing.T) {
	e := &entry{new(int), time.Now().Add(2 * time.Microsecond)}
	var wg sync.WaitGroup
	wg.Go(func() {
		if e.get() != nil {
			*e.get() = 1 // at: TestCheckThenUse panic
		}
	})
	wg.Wait()
}
