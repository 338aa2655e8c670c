package choices

import (
	"math/rand"
	"runtime"
	"testing"
)

// Seeing the length of a channel orders nothing, so the read on the one-in-a-hundred path races with the write.
// want: race
func TestSampledLog(t *testing.T) {
	ready := make(chan struct{}, 1)
	status := ""
	go func() {
		status = "up" // at: TestSampledLog race
		ready <- struct{}{}
	}()
	for len(ready) == 0 {
		runtime.Gosched()
	}
	for range 20 {
		runtime.Gosched()
	}
	if rand.Intn(100) == 0 {
		t.Log(status)
	}
}
