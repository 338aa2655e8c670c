// The same holds after the initialisation has started a goroutine.
package background

import (
	"plugin"
	"testing"
)

var (
	requests  = make(chan int)
	extension *plugin.Plugin
)

func init() {
	go func() {
		for range requests {
		}
	}()
}

func init() { extension, _ = plugin.Open("extra.so") } // at: TestUsesExtension unsupported

// want: verified
func TestRequest(t *testing.T) { requests <- 1 }

// want: unsupported
func TestUsesExtension(t *testing.T) { t.Log(extension == nil) }
