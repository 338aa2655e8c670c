package releases

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"testing"
	"time"
)

// want: verified
func TestChdir(t *testing.T) {
	before, _ := os.Getwd()
	t.Run("inside", func(t *testing.T) {
		dir := t.TempDir()
		t.Chdir(dir)
		if now, _ := os.Getwd(); now != dir || os.Getenv("PWD") != dir {
			t.Errorf("in %s, not in %s", now, dir)
		}
		t.Chdir("..")
		if now, _ := filepath.Abs("."); now != filepath.Dir(dir) {
			t.Errorf("in %s, not above %s", now, dir)
		}
	})
	if after, _ := os.Getwd(); after != before {
		t.Errorf("left in %s", after)
	}
}

// want: test-failure
func TestChdirIsSeenByOtherGoroutines(t *testing.T) {
	done := make(chan bool)
	go func() {
		defer close(done)
		first, _ := os.Getwd()
		if second, _ := os.Getwd(); second != first {
			t.Error("the directory changed") // at: TestChdirIsSeenByOtherGoroutines test-failure
		}
	}()
	t.Chdir("/")
	<-done
}

// want: panic
func TestChdirForbidsParallel(t *testing.T) {
	t.Chdir("/")
	t.Parallel() // at: TestChdirForbidsParallel panic
}

// want: verified
func TestAttrAndOutput(t *testing.T) {
	t.Attr("key", "a value")
	fmt.Fprintln(t.Output(), "text")
}

// want: test-failure
func TestAttrWithSpace(t *testing.T) { t.Attr("a key", "value") } // at: TestAttrWithSpace test-failure

// want: panic
func TestOutputAfterTheEnd(t *testing.T) {
	output := t.Output()
	go fmt.Fprintln(output, "late") // at: TestOutputAfterTheEnd panic
}

// want: verified
func TestOnlyMethodsOfThisRelease(t *testing.T) {
	_, hasArtifacts := any(t).(interface{ ArtifactDir() string })
	_, hasIterators := reflect.TypeFor[reflect.Type]().MethodByName("Ins")
	if hasArtifacts != isGo126 || hasIterators != isGo126 {
		t.Error(hasArtifacts, hasIterators)
	}
}

// want: verified
func TestStopTakesTheTickBack(t *testing.T) {
	timer := time.NewTimer(time.Millisecond)
	time.Sleep(time.Second)
	if !timer.Stop() || len(timer.C) != 0 {
		t.Error("the tick was kept")
	}
}

type detached struct{ context.Context }

func (detached) Err() error { return nil }

// want: verified
func TestCauseOfADetachedContext(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if cause := context.Cause(detached{ctx}); (cause == nil) != isGo126 {
		t.Error(cause)
	}
}
