package command

import (
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"go2pins/machine"
	"go2pins/search"
	"go2pins/trial"
	"go2pins/wire"
)

// tryCommand runs each test of a request once, and prints a line for each. The end of its input stops it.
func tryCommand(model *machine.Model, _ []string) int {
	var request wire.TrialRequest
	if err := wire.NewReader(os.Stdin).Read(&request); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 2
	}
	debug.SetMemoryLimit(request.Request.Bytes)
	go func() {
		io.Copy(io.Discard, os.Stdin)
		os.Exit(0)
	}()
	options := search.New(model, &request.Request).Options
	options.Conflicts, options.Symmetric, options.Unreduced = false, false, false
	if len(request.Tests) == 0 {
		return 0
	}
	isLate, cancel := within(request.Request.Seconds)
	options.Stop = isLate
	image := machine.Boot(model, request.Tests[0].Entry, options)
	cancel()
	var taken atomic.Int64
	var printing sync.Mutex
	var done sync.WaitGroup
	for range max(request.Request.Threads, 1) {
		done.Go(func() {
			for i := taken.Add(1) - 1; i < int64(len(request.Tests)); i = taken.Add(1) - 1 {
				result := try(image, request.Tests[i], options, request.Request.Seconds)
				printing.Lock()
				wire.Write(os.Stdout, wire.Message{Trial: &result})
				printing.Unlock()
			}
		})
	}
	done.Wait()
	return 0
}

// within sets the returned flag after so many seconds, unless the function is called first.
func within(seconds float64) (*atomic.Bool, func() bool) {
	isLate := new(atomic.Bool)
	return isLate, time.AfterFunc(time.Duration(seconds*float64(time.Second)), func() { isLate.Store(true) }).Stop
}

func try(image *machine.Image, test wire.TrialTest, options machine.Options, seconds float64) wire.Trial {
	bootedLate := options.Stop.Load()
	isLate, cancel := within(seconds)
	defer cancel()
	options.Stop = isLate
	outcome := trial.Run(image.New(options), image, test)
	return wire.Trial{Entry: test.Entry, Outcome: outcome, Limited: bootedLate || outcome == wire.TrialOutcomeUnfinished && isLate.Load()}
}
