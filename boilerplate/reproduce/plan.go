package reproduce

import (
	"os"
	"runtime"
	"sync/atomic"
)

// plan is what src/confirm/plan.ts writes.
type plan struct {
	// folder and args are those that `go test` would give the program. go2pins starts it in a copy of the folder.
	folder string
	args   []string
	epoch  int64
	// gates are counted from 1.
	gates []gate
	turns []turn
	// pending is the index of the first turn that is only what a goroutine was about to do.
	pending int
	// waiters are to stay blocked for ever.
	waiters []waiter
	// crashes says that the program is to die of a panic, and that a person will read about it.
	crashes bool
}

type gate struct {
	place string
	// optional marks an access to memory, which the compiler may make at another moment than the model.
	optional bool
}

// turn belongs to the clock if its goroutine is 0.
type turn struct {
	goroutine, gate int
	// number counts the turns of the saved schedule from 1.
	number      int
	selects     bool
	choice      int
	order       []int
	draws       []uint64
	nanoseconds int64
	due         int64
	starts      int
}

// waiter is a goroutine that has one of the lines of a file on its stack.
type waiter struct {
	goroutine int
	file      string
	from, to  int
}

// lifted says that the schedule is over, and that no gate holds any goroutine any more.
var lifted atomic.Bool

var finished = make(chan struct{})

func start(p plan) {
	if len(os.Args) == 1 {
		os.Args = append(os.Args, p.args...)
	}
	out := takeOutput(p.crashes)
	if out.news >= 0 {
		dieWithParent()
	} else if err := os.Chdir(p.folder); err != nil {
		out.print("go2pins: the program runs outside its folder: " + err.Error() + "\n")
	}
	// With one processor, all that is due has run when the conductor finds no goroutine runnable.
	runtime.GOMAXPROCS(1)
	c := newConductor(p, out)
	setClock(p.epoch)
	beforeExit(func() {
		hideFromRaces()
		c.exiting.Store(true)
		<-finished
		showToRaces()
	})
	startHidden(c)
}
