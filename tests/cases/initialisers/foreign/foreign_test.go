// A dependency with assembly or go:linkname.
package foreign

import (
	"testing"
	"time"

	"example.com/lib/fast"
)

// want: verified
func TestAssembly(t *testing.T) {
	if fast.Sum(2, 3) != 5 {
		t.Fail()
	}
}

// want: verified
func TestLinkname(t *testing.T) {
	start := fast.Now()
	if time.Sleep(time.Second); fast.Now()-start < int64(time.Second) {
		t.Fail()
	}
}

// want: unsupported
func TestRuntimesInsides(t *testing.T) {
	fast.Collect() // at: TestRuntimesInsides unsupported
}
