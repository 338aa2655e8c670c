package primitives

import (
	"fmt"
	"os"
	"testing"
)

// Println reads os.Stdout, which the test puts back without waiting for the goroutine.
// want: race
func TestRestoreStdout(t *testing.T) {
	saved := os.Stdout
	done := make(chan struct{})
	go func() {
		fmt.Println("working")
		close(done)
	}()
	os.Stdout = saved // at: TestRestoreStdout race
	<-done
}
