// Package stacks has what a program can ask about its stacks. boilerplate/models/sched documents the functions.
package stacks

import (
	"fmt"
	"strings"
	"unicode"

	"go2pins/machine"
)

type (
	Machine = machine.Machine
	Ptr     = machine.Ptr
	Str     = machine.Str
)

// The frame that asks is running, and so is not among the saved ones. At depth 0 it is runtime.Callers.
func Caller(m *Machine, depth int) (counter uintptr, fidelity int) {
	if depth <= 0 {
		return callers.counter(), exact
	}
	for f, sofar := range framesOf(m, m.Running()) {
		if depth, fidelity = depth-1, sofar; depth == 0 {
			return f.counter(), fidelity
		}
	}
	return 0, fidelity
}

func Describe(m *Machine, counter uintptr) (function, file Str, line int, entry uintptr) {
	p := placeOf(m, counter)
	return m.NewString(p.function), m.NewString(p.file), p.line, p.entry
}

func Stacks(m *Machine, all bool, last Ptr) Str {
	var text strings.Builder
	write := func(g *machine.Goroutine, state string) {
		number := m.NumberOf(g, last)
		if number == 0 {
			m.End(machine.Unsupported, "the stack traces of more than 127 goroutines")
		}
		fmt.Fprintf(&text, "goroutine %d [%s]:\n", number, state)
		for f := range framesOf(m, g) {
			if p := placeOf(m, f.counter()); isPrinted(p.function) {
				fmt.Fprintf(&text, "%s(...)\n\t%s:%d\n", strings.Replace(p.function, "runtime.gopanic", "panic", 1), p.file, p.line)
			}
		}
	}
	write(m.Running(), "running")
	for g := range m.Goroutines() {
		if all && g != m.Running() {
			text.WriteByte('\n')
			write(g, stateText(m.Pending(g)))
		}
	}
	return m.NewString(text.String())
}

// isPrinted leaves out the runtime's unexported functions, as Go's tracebacks do.
func isPrinted(function string) bool {
	name, isRuntimes := strings.CutPrefix(function, "runtime.")
	return !isRuntimes || name == "gopanic" || unicode.IsUpper(rune(name[0]))
}

func stateText(p machine.Pending) string {
	switch {
	case p.Activity == machine.Asleep:
		return "sleep"
	case p.Activity == machine.Awaiting:
		return "semacquire"
	case p.Activity != machine.Communicating:
		return "runnable"
	case len(p.Targets) != 1:
		return "select"
	case p.Targets[0].Mode == machine.Sending:
		return "chan send"
	}
	return "chan receive"
}
