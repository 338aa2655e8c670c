package runtime

import (
	"runtime"

	"go2pins/models/sched"
	"go2pins/models/support"
)

// A program counter is twice the number of a site, and one more as Callers gives it: programs take 1 off to get from
// a return address to its call.

func Caller(skip int) (pc uintptr, file string, line int, ok bool) {
	support.Doubt("the exact frames of a stack")
	sched.Spill()
	site := sched.Caller(skip + 1)
	_, file, line = describe(site)
	return 2 * site, file, line, site != 0
}

// callersSite stands for the frame of Callers itself.
const callersSite = 1 << 40

func describe(site uintptr) (function, file string, line int) {
	if site == callersSite {
		return "runtime.Callers", "runtime/extern.go", 1
	}
	return sched.Describe(site)
}

func Callers(skip int, pcs []uintptr) int {
	support.Doubt("the exact frames of a stack")
	sched.Spill()
	for i := range pcs {
		site := uintptr(callersSite)
		if skip+i > 0 {
			site = sched.Caller(skip + i)
		}
		if site == 0 {
			return i
		}
		pcs[i] = 2*site + 1
	}
	return len(pcs)
}

type Func struct{ pc uintptr }

func FuncForPC(pc uintptr) *Func {
	if name, _, _ := describe(pc / 2); name == "" {
		return nil
	}
	return &Func{pc}
}

func (f *Func) Entry() uintptr { return f.pc }

func (f *Func) Name() string {
	if f == nil {
		return ""
	}
	name, _, _ := describe(f.pc / 2)
	return name
}

func (f *Func) FileLine(pc uintptr) (file string, line int) {
	_, file, line = describe(pc / 2)
	return file, line
}

type Frames struct{ rest []uintptr }

func CallersFrames(callers []uintptr) *Frames { return &Frames{callers} }

func (f *Frames) Next() (frame runtime.Frame, more bool) {
	if len(f.rest) == 0 {
		return frame, false
	}
	frame.PC, f.rest = f.rest[0]&^1, f.rest[1:]
	frame.Function, frame.File, frame.Line = describe(frame.PC / 2)
	frame.Func, frame.Entry = runtime.FuncForPC(frame.PC), frame.PC
	return frame, len(f.rest) > 0
}

func Stack(buffer []byte, all bool) int {
	if all {
		sched.Yield()
	}
	return copy(buffer, sched.Stacks(all))
}
