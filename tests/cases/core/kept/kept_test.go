// A channel stays in its frame wherever the test may fail, although no code reads it again. In bytecode, its word must
// not have gone to a number by then.
package kept

import (
	"testing"
	"time"
)

func large() int { return 0x7ffffff0 << 32 }

func expect(t *testing.T, a, b, c int) {
	if time.Sleep(time.Second); a != b || b != c {
		t.Error(a, b, c)
	}
}

func send(c chan int) { c <- 1 }

// want: verified
func TestKept(t *testing.T) {
	results := make(chan int, 1)
	go send(results)
	expect(t, large(), large(), large())
}
