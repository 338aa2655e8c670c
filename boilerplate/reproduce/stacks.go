package reproduce

import (
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// goroutine is what runtime.Stack says of one: "goroutine 7 [chan send, 2 minutes]:", and then its calls.
type goroutine struct {
	number int64
	status string
	stack  string
}

func parse(stack string) goroutine {
	number, rest, _ := strings.Cut(strings.TrimPrefix(stack, "goroutine "), " ")
	_, status, _ := strings.Cut(rest, "[")
	g := goroutine{status: status[:max(strings.IndexAny(status, ",]"), 0)], stack: strings.TrimSpace(stack)}
	g.number, _ = strconv.ParseInt(number, 10, 64)
	return g
}

func ownNumber() int64 {
	var header [40]byte
	return parse(string(header[:runtime.Stack(header[:], false)])).number
}

func isInitialising() bool {
	callers := make([]uintptr, 256)
	for frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)]); ; {
		if frame, more := frames.Next(); frame.Function == "runtime.doInit1" || !more {
			return frame.Function == "runtime.doInit1"
		}
	}
}

var dump = make([]byte, 1<<16)

// look lists all goroutines but the conductor's, which alone may call it.
func look() (all []goroutine) {
	n := runtime.Stack(dump, true)
	for ; n == len(dump); n = runtime.Stack(dump, true) {
		dump = make([]byte, 2*len(dump))
	}
	for _, stack := range strings.Split(string(dump[:n]), "\n\n")[1:] {
		all = append(all, parse(stack))
	}
	return all
}

var waits = []string{"chan ", "select", "sync.", "semacquire", "IO wait", "coroutine", "synctest", "sleep"}

func (g goroutine) isBusy() bool {
	isWaiting := slices.ContainsFunc(waits, func(wait string) bool { return strings.HasPrefix(g.status, wait) })
	return !isWaiting && !g.waitsForSignal()
}

func (g goroutine) waitsForSignal() bool {
	return strings.Contains(g.stack, "\nos/signal.signal_recv(")
}
func (g goroutine) isInSystemCall() bool { return g.status == "syscall" && !g.waitsForSignal() }
func (g goroutine) waitsForSystem() bool { return g.status == "IO wait" }

func (g goroutine) isBlockedAt(w waiter) bool {
	calls, _, _ := strings.Cut(g.stack, "\ncreated by ")
	if !strings.Contains(calls, w.file) { // as for `go wg.Wait()`
		calls = g.stack
	}
	for line := range strings.Lines(calls) {
		if _, rest, ok := strings.Cut(line, w.file+":"); ok {
			digits, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			if number, _ := strconv.Atoi(digits); w.from <= number && number <= w.to {
				return !g.isBusy() && !strings.HasPrefix(g.status, "sleep")
			}
		}
	}
	return false
}
