package reproduce

import (
	"math"
	"os"
	"runtime/debug"
	"syscall"
	_ "unsafe" // for linkname
)

// All that needs Go's insides is here. The program is built with -tags=faketime, as on the Go playground, and with
// -ldflags=-checklinkname=0.

// now is the runtime's clock. It stands still for as long as the conductor exists, unless that advances it.
//
//go:linkname now runtime.faketime
var now int64

// origin is the clock at the start of the schedule.
var origin int64

func setClock(unixTime int64) {
	now = max(now, unixTime*1e9)
	origin = now
}

// elapsed is for the program's goroutines, which read the clock while the conductor waits for them.
//
//go:norace
//go:noinline
func elapsed() int64 { return now - origin }

func advanceClock(nanoseconds int64) { now += min(nanoseconds, math.MaxInt64-1-now) }

// pause takes real time.
func pause(microseconds int64) {
	span := syscall.NsecToTimeval(1000 * microseconds)
	syscall.Select(0, nil, nil, nil, &span)
}

type exitHook struct {
	run         func()
	alsoFailing bool
}

//go:linkname addExitHook internal/runtime/exithook.Add
func addExitHook(exitHook)

// beforeExit covers the return of main and os.Exit.
func beforeExit(run func()) { addExitHook(exitHook{run, true}) }

func exit(code int) { syscall.Exit(code) }

var hidden *conductor

// startHidden starts a goroutine that Go takes for its own, so that the program neither counts it nor sees it leak.
func startHidden(c *conductor) {
	hidden = c
	go conductHidden()
}

//go:linkname conductHidden runtime.go2pinsConductor
func conductHidden() { hidden.conduct() }

// output has the descriptors for people and for go2pins. The second is -1 if go2pins has not started the program.
type output struct{ text, news int }

// originals must not be collected, which would close them.
var originals []os.File

// takeOutput moves the program's output to other descriptors, since faketime puts a binary header before each write to
// 1 and 2.
func takeOutput(crashes bool) output {
	out := output{text: 2, news: -1}
	if path, ok := syscall.Getenv("GO2PINS_NEWS"); ok {
		out.news, _ = syscall.Open(path, syscall.O_WRONLY|syscall.O_APPEND|syscall.O_CLOEXEC, 0)
		syscall.Unsetenv("GO2PINS_NEWS")
	}
	for descriptor, file := range []*os.File{os.Stdout, os.Stderr} {
		if copied, err := syscall.Dup(descriptor + 1); err == nil {
			syscall.CloseOnExec(copied)
			originals = append(originals, *file)
			*file, out.text = *os.NewFile(uintptr(copied), file.Name()), copied
		}
	}
	if crashes && out.news < 0 && debug.SetCrashOutput(os.Stderr, debug.CrashOptions{}) == nil {
		syscall.Close(2)
		syscall.Open(os.DevNull, syscall.O_WRONLY, 0)
	}
	return out
}

func (o output) print(text string) { write(o.text, text) }
func (o output) tell(json string)  { write(o.news, json+"\n") }

func write(descriptor int, text string) {
	for rest := []byte(text); len(rest) > 0; {
		n, err := syscall.Write(descriptor, rest)
		if err != nil && err != syscall.EINTR {
			return
		}
		rest = rest[max(n, 0):]
	}
}
