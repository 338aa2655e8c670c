// Package stacks has what a program can ask about its stacks. boilerplate/models/sched documents the functions.
package stacks

import (
	"fmt"
	"strings"

	"go2pins/machine"
)

type (
	Machine = machine.Machine
	Ptr     = machine.Ptr
	Str     = machine.Str
)

// isShown leaves out the frames that Go would not have: those of wrappers and of the models' own support.
func isShown(m *Machine, site machine.SiteID) bool {
	return m.Sites[site].Function == m.Support.Panic || m.Sites[site].Line != 0 && !m.Files[m.Sites[site].File].Model
}

// The frame that asks is running, and so is not among the saved ones.
func Caller(m *Machine, depth int) uintptr {
	for site := range m.Callers() {
		if isShown(m, site) {
			if depth--; depth <= 0 {
				return uintptr(site)
			}
		}
	}
	return 0
}

// qualifiedName turns "(*path.T).f$1" into "path.(*T).f.func1".
func qualifiedName(m *Machine, function int) string {
	if function == m.Support.Panic {
		return "runtime.gopanic"
	}
	name, path := m.Names[function], m.Packages[function]
	name, closures, isClosure := strings.Cut(strings.Replace(name, path+".", "", 1), "$")
	if receiver, method, ok := strings.Cut(name, ")"); ok && name[0] == '(' && name[1] != '*' {
		name = receiver[1:] + method
	}
	if isClosure {
		name += ".func" + strings.ReplaceAll(closures, "$", ".")
	}
	return path + "." + name
}

func Describe(m *Machine, id uintptr) (function, file Str, line int) {
	if id == 0 || id >= uintptr(len(m.Sites)) {
		return Str{}, Str{}, 0
	}
	site := &m.Sites[id]
	return m.NewString(qualifiedName(m, site.Function)), m.NewString("/" + m.Files[site.File].Path), site.Line
}

func Stacks(m *Machine, all bool, last Ptr) Str {
	var text strings.Builder
	write := func(g *machine.Goroutine, state string) {
		number := m.NumberOf(g, last)
		if number == 0 {
			m.End(machine.Unsupported, "the stack traces of more than 127 goroutines")
		}
		fmt.Fprintf(&text, "goroutine %d [%s]:\n", number, state)
		for id := range m.Frames(g) {
			if site := &m.Sites[id]; isShown(m, id) {
				fmt.Fprintf(&text, "%s()\n\t/%s:%d\n", qualifiedName(m, site.Function), m.Files[site.File].Path, site.Line)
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
