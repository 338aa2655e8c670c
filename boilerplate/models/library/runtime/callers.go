package runtime

import (
	"runtime"

	"go2pins/models/sched"
	"go2pins/models/support"
)

func Caller(skip int) (pc uintptr, file string, line int, ok bool) {
	sched.Spill()
	pc, fidelity := sched.Caller(skip + 1)
	admit(fidelity)
	_, file, line, _ = sched.Describe(pc)
	return pc, file, line, pc != 0
}

// Callers gives return addresses, which come after their calls.
func Callers(skip int, pcs []uintptr) int {
	sched.Spill()
	for i := range pcs {
		pc, fidelity := sched.Caller(skip + i)
		if admit(fidelity); pc == 0 {
			return i
		}
		pcs[i] = pc + 1
	}
	return len(pcs)
}

func admit(fidelity int) {
	switch fidelity {
	case sched.RoughFrames:
		support.Doubt("the exact frames of a stack")
	case sched.LostFrames:
		support.Invent("the frames that led to a panic")
	}
}

type Func struct{ pc uintptr }

func FuncForPC(pc uintptr) *Func {
	if name, _, _, _ := sched.Describe(pc); name == "" {
		return nil
	}
	return &Func{pc}
}

func (f *Func) Entry() uintptr {
	_, _, _, entry := sched.Describe(f.pc)
	return entry
}

func (f *Func) Name() string {
	if f == nil {
		return ""
	}
	name, _, _, _ := sched.Describe(f.pc)
	return name
}

func (f *Func) FileLine(pc uintptr) (file string, line int) {
	_, file, line, _ = sched.Describe(pc)
	return file, line
}

type Frames struct{ rest []uintptr }

func CallersFrames(callers []uintptr) *Frames { return &Frames{callers} }

// Next passes over what is no program counter, as Go does.
func (f *Frames) Next() (frame runtime.Frame, more bool) {
	for ; len(f.rest) > 0; f.rest = f.rest[1:] {
		pc := f.rest[0]
		function, file, line, entry := sched.Describe(pc)
		if function == "" {
			continue
		} else if frame.PC != 0 {
			return frame, true
		} else if pc > entry {
			pc--
		}
		frame = runtime.Frame{PC: pc, Func: runtime.FuncForPC(pc), Function: function, File: file, Line: line, Entry: entry}
	}
	return frame, false
}

//go2pins:frame
func Stack(buffer []byte, all bool) int {
	if all {
		sched.Yield()
	}
	return copy(buffer, sched.Stacks(all))
}
