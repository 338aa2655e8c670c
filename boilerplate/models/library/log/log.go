// Package log models a Logger's output. Reading the clock would make the time a part of the state, so a line has the
// time at which the program last knew it.
//
// A line to a standard stream takes no lock. No goroutine can see the order of such lines, and either order is possible, so the
// lock would only add scheduling points: two accesses that it orders in one schedule race in the other.
//
//go2pins:unwatched
package log

import (
	"io"
	"log"
	"os"
	"runtime"
	"sync"
	"unsafe"

	"go2pins/models/race"
	"go2pins/models/sched"
)

var standardOutput, standardError = os.Stdout, os.Stderr

type Logger struct {
	lock   sync.Mutex
	out    io.Writer
	prefix string
	flags  int
}

func New(out io.Writer, prefix string, flags int) *Logger {
	return &Logger{out: out, prefix: prefix, flags: flags}
}

// The flags and the prefix are atomic variables in Go.
func (l *Logger) Flags() int {
	sched.Point(unsafe.Pointer(l))
	race.Acquire(unsafe.Pointer(&l.flags))
	return l.flags
}

func (l *Logger) Prefix() string {
	sched.Point(unsafe.Pointer(l))
	race.Acquire(unsafe.Pointer(&l.prefix))
	return l.prefix
}

func (l *Logger) SetFlags(flags int) {
	sched.Point(unsafe.Pointer(l))
	race.Release(unsafe.Pointer(&l.flags))
	l.flags = flags
}

func (l *Logger) SetPrefix(prefix string) {
	sched.Point(unsafe.Pointer(l))
	race.Release(unsafe.Pointer(&l.prefix))
	l.prefix = prefix
}

// needsLock is false of the writers whose lines have no scheduling point.
func needsLock(out io.Writer) bool {
	return out != io.Discard && out != io.Writer(standardError) && out != io.Writer(standardOutput)
}

func (l *Logger) SetOutput(out io.Writer) {
	l.lock.Lock()
	if l.out != nil && !needsLock(l.out) && needsLock(out) {
		sched.Assume("no goroutine is just about to log when SetOutput begins to capture a logger's lines")
	}
	l.out = out
	l.lock.Unlock()
}

func (l *Logger) Writer() io.Writer {
	l.lock.Lock()
	defer l.lock.Unlock()
	return l.out
}

// header is what the flags put before a message.
//
//go2pins:native native/formatting.LogHeader nogo
func header(prefix string, flags int, epoch int64, file string, line int) string {
	panic("a primitive runs only inside a model")
}

//go2pins:stub log.Logger.output
//go2pins:frame log.(*Logger).output log/log.go
func output(l *Logger, pc uintptr, depth int, appendMessage func([]byte) []byte) error {
	if l.out == io.Discard {
		return nil
	}
	var place runtime.Frame
	if hasPlace := l.flags&(log.Lshortfile|log.Llongfile) != 0; hasPlace && pc == 0 {
		_, place.File, place.Line, _ = runtime.Caller(depth)
	} else if hasPlace {
		place, _ = runtime.CallersFrames([]uintptr{pc}).Next()
	}
	line := appendMessage([]byte(header(l.prefix, l.flags, sched.Epoch, place.File, place.Line)))
	if len(line) == 0 || line[len(line)-1] != '\n' {
		line = append(line, '\n')
	}
	if needsLock(l.out) {
		l.lock.Lock()
		defer l.lock.Unlock()
	}
	_, err := l.out.Write(line)
	return err
}
