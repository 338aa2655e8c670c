// A test that stops its server with a signal to its own process.
package local

import (
	"context"
	"os"
	"os/signal"
	"runtime/pprof"
	"runtime/trace"
	"syscall"
	"testing"
)

func stopBySignal(waitsUntilReady bool) {
	ready, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		signals := make(chan os.Signal, 1)
		signal.Notify(signals, syscall.SIGTERM)
		defer signal.Stop(signals)
		close(ready)
		<-signals
	}()
	if waitsUntilReady {
		<-ready
	}
	must(os.FindProcess(os.Getpid())).Signal(syscall.SIGTERM) // at: TestSignalComesEarly test-failure
	<-done
}

// want: test-failure
func TestSignalComesEarly(t *testing.T) { stopBySignal(false) }

// want: verified
func TestSignalIsAwaited(t *testing.T) { stopBySignal(true) }

// want: verified
func TestSignalCancels(t *testing.T) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	syscall.Kill(os.Getpid(), syscall.SIGUSR1)
	if ctx.Err() != nil {
		t.Fail()
	}
	syscall.Kill(os.Getpid(), syscall.SIGINT)
	<-ctx.Done()
}

// want: verified
func TestAnnotations(t *testing.T) {
	label := ""
	pprof.Do(context.Background(), pprof.Labels("job", "old", "job", "new"), func(ctx context.Context) {
		trace.WithRegion(ctx, "work", func() { label, _ = pprof.Label(ctx, "job") })
	})
	if label != "new" {
		t.Fatal(label)
	}
}
