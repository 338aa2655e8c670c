package contexts

import (
	"context"
	"errors"
	"fmt"
	"math/rand"
	randv2 "math/rand/v2"
	"sync"
	"testing"
	"time"
)

// want: test-failure
func TestChildMayLagItsParent(t *testing.T) {
	parent, cancel := context.WithCancel(context.Background())
	child, stop := context.WithCancel(parent)
	defer stop()
	go cancel()
	if <-parent.Done(); child.Err() == nil {
		t.Error("not yet") // at: TestChildMayLagItsParent test-failure
	}
}

// want: verified
func TestCancelReturnsAfterTheChildren(t *testing.T) {
	reason := errors.New("reason")
	parent, cancel := context.WithCancelCause(context.Background())
	first, stopFirst := context.WithCancel(context.WithValue(parent, "key", 1))
	second, stopSecond := context.WithTimeout(parent, time.Hour)
	defer stopSecond()
	go stopFirst()
	go cancel(reason)
	cancel(reason)
	if first.Err() != context.Canceled || second.Err() == nil || context.Cause(parent) != reason || first.Value("key") != 1 {
		t.Error(first, second)
	}
	if context.Cause(context.WithoutCancel(parent)) != nil || fmt.Sprint(parent) != "context.Background.WithCancel" {
		t.Error(parent)
	}
}

func siblings(t *testing.T, awaited int) {
	parent, cancel := context.WithCancel(context.Background())
	var children [2]context.Context
	for i := range children {
		child, stop := context.WithCancel(parent)
		defer stop()
		children[i] = child
	}
	go cancel()
	if <-children[awaited].Done(); children[1-awaited].Err() == nil {
		t.Error("not yet") // at: TestOlderChildFirst test-failure, TestYoungerChildFirst test-failure
	}
}

// want: test-failure
func TestOlderChildFirst(t *testing.T) { siblings(t, 0) }

// want: test-failure
func TestYoungerChildFirst(t *testing.T) { siblings(t, 1) }

// want: verified
func TestInnerTimeoutNeverComesFirst(t *testing.T) {
	outer, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	inner, stop := context.WithTimeout(outer, time.Hour)
	defer stop()
	if <-inner.Done(); outer.Err() == nil || inner.Err() != context.DeadlineExceeded {
		panic("the inner one had a timer")
	}
}

// want: verified
func TestTimeoutsInAnEndlessLoopClose(t *testing.T) {
	go func() {
		for {
			ctx, cancel := context.WithTimeout(context.Background(), time.Second)
			<-ctx.Done()
			cancel()
		}
	}()
}

// want: verified
func TestAfterFuncRunsOrIsStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	go cancel()
	ran, value := make(chan int), new(int)
	*value = 1
	if stop := context.AfterFunc(ctx, func() { ran <- *value }); !stop() {
		<-ran
	}
}

type foreign struct {
	context.Context
	done chan struct{}
}

func (f foreign) Done() <-chan struct{} { return f.done }
func (f foreign) Err() error            { <-f.done; return context.Canceled }

// want: verified
func TestForeignParent(t *testing.T) {
	parent := foreign{context.Background(), make(chan struct{})}
	child, cancel := context.WithCancel(parent)
	defer cancel()
	close(parent.done)
	<-child.Done()
}

// want: leak
func TestForgottenCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	go func() { <-ctx.Done() }() // at: TestForgottenCancel leak
	_ = cancel
}

// want: test-failure
func TestEveryPercentage(t *testing.T) {
	if rand.Intn(100) == 42 && randv2.N(3) == 1 {
		t.Fail() // at: TestEveryPercentage test-failure
	}
}

// want: panic
func TestEndOfALargeRange(t *testing.T) {
	source := rand.New(rand.NewSource(time.Now().UnixNano()))
	time.NewTicker(time.Duration(source.Intn(1000))).Stop() // at: TestEndOfALargeRange panic
}

// want: test-failure
func TestRareFloat(t *testing.T) {
	if rand.Float64() < 0.01 && randv2.Float64() > 0.99 {
		t.Fail() // at: TestRareFloat test-failure
	}
}

// want: verified
func TestHugeDrawsDiffer(t *testing.T) {
	seen := map[int64]bool{}
	for range 10 {
		seen[rand.Int63()], seen[randv2.Int64()] = true, true
	}
	if len(seen) != 20 {
		t.Fail()
	}
}

// want: verified
func TestSeedGivesGosSequence(t *testing.T) {
	if a, b := rand.New(rand.NewSource(1)).Intn(100), randv2.New(randv2.NewPCG(1, 2)).IntN(100); a != 81 || b != 76 {
		t.Error(a, b)
	}
}

// want: race
func TestSharedGenerator(t *testing.T) {
	source := rand.New(rand.NewSource(time.Now().UnixNano()))
	var wg sync.WaitGroup
	wg.Go(func() { source.Intn(2) }) // at: TestSharedGenerator race
	source.Intn(2)
	wg.Wait()
}
