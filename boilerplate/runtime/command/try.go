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
	var taken atomic.Int64
	var printing sync.Mutex
	var done sync.WaitGroup
	for range max(request.Request.Threads, 1) {
		done.Go(func() {
			for i := taken.Add(1) - 1; i < int64(len(request.Tests)); i = taken.Add(1) - 1 {
				result := try(model, request.Tests[i], options, request.Request.Seconds)
				printing.Lock()
				wire.Write(os.Stdout, wire.Message{Trial: &result})
				printing.Unlock()
			}
		})
	}
	done.Wait()
	return 0
}

func try(model *machine.Model, test wire.TrialTest, options machine.Options, seconds float64) wire.Trial {
	options.Stop = new(atomic.Bool)
	defer time.AfterFunc(time.Duration(seconds*float64(time.Second)), func() { options.Stop.Store(true) }).Stop()
	image := machine.Boot(model, test.Entry, options)
	outcome := trial.Run(image.New(options), image, test.Repeats)
	return wire.Trial{Entry: test.Entry, Outcome: outcome, Limited: outcome == wire.TrialOutcomeUnfinished && options.Stop.Load()}
}
