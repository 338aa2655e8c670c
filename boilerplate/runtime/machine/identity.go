package machine

// What a program can ask about its goroutines and their stacks. boilerplate/models/sched documents the functions.

import (
	"fmt"
	"slices"
	"strings"
)

const highestNumber = 127

func (m *Machine) numbered(number uint8) *Goroutine {
	if i := slices.IndexFunc(m.everyone(), func(g *Goroutine) bool { return g.number == number }); i >= 0 && number != 0 {
		return m.goroutines[i]
	}
	return nil
}

// numberOf hands out numbers only on demand, since goroutines that have one are no longer interchangeable.
func (m *Machine) numberOf(g *Goroutine, last Ptr) uint8 {
	for tried := 0; g.number == 0 && tried < highestNumber; tried++ {
		next := (*uint8)(m.Write(last, 1, 0))
		if *next = *next%highestNumber + 1; m.numbered(*next) == nil {
			g.number = *next
		}
	}
	return g.number
}

func Number(m *Machine, last Ptr) uint8 { return m.numberOf(m.current, last) }

func PassLead(m *Machine, from, to uint8) {
	if old, next := m.visit(m.goroutines[0]), m.numbered(to); old.number == from && from != 0 && next != nil {
		m.Ran |= setOf(0) | setOf(next.slot)
		m.goroutines[0], m.goroutines[next.slot] = next, old
		old.slot, next.slot, m.reordered = next.slot, 0, true
	}
}

func Rename(m *Machine, name Str) {
	if m.recorder == nil {
		return
	}
	for i := range m.recorder.Actors {
		if actor := &m.recorder.Actors[i]; actor.ID == m.current.id {
			actor.Name = m.CopyString(name)
		}
	}
}

func SetBackground(m *Machine, background bool) { m.current.background = background }

func IsPanicking(m *Machine) bool { return m.current.panics != 0 && m.topPanic().state == panicActive }

func Vanish(m *Machine) {
	m.current.stack = m.current.stack[:0]
	panic(recovered{})
}

// blamedSite is the place of a test's failure: like Go, it passes over the functions that call Helper.
func (m *Machine) blamedSite() SiteID {
	for site := range m.Callers() {
		if s := &m.Sites[site]; s.own && !m.helpers[s.Function] {
			return site
		}
	}
	return m.UserSite()
}

// isShown leaves out the frames that Go would not have: those of wrappers and of the models' own support.
func (m *Machine) isShown(site SiteID) bool {
	return m.Sites[site].Function == m.Support.Panic || m.Sites[site].Line != 0 && !strings.HasPrefix(m.Files[m.Sites[site].File].Path, "go2pins/models/")
}

// The frame that asks is running, and so is not among the saved ones.
func Caller(m *Machine, depth int) uintptr {
	for site := range m.Callers() {
		if m.isShown(site) {
			if depth--; depth <= 0 {
				return uintptr(site)
			}
		}
	}
	return 0
}

// qualifiedName turns "(*path.T).f$1" into "path.(*T).f.func1".
func (m *Machine) qualifiedName(function int) string {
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
	return m.NewString(m.qualifiedName(site.Function)), m.NewString("/" + m.Files[site.File].Path), site.Line
}

func Stacks(m *Machine, all bool, last Ptr) Str {
	var text strings.Builder
	write := func(g *Goroutine, state string) {
		if m.numberOf(g, last) == 0 {
			m.end(Unsupported, "the stack traces of more than 127 goroutines")
		}
		fmt.Fprintf(&text, "goroutine %d [%s]:\n", g.number, state)
		for id := range m.frames(g) {
			if site := &m.Sites[id]; m.isShown(id) {
				fmt.Fprintf(&text, "%s()\n\t/%s:%d\n", m.qualifiedName(site.Function), m.Files[site.File].Path, site.Line)
			}
		}
	}
	write(m.current, "running")
	for _, g := range m.everyone() {
		if all && g != m.current && g.op != opNone {
			text.WriteByte('\n')
			write(g, m.stateText(g))
		}
	}
	return m.NewString(text.String())
}

func (m *Machine) stateText(g *Goroutine) string {
	switch {
	case g.op == opSleep:
		return "sleep"
	case g.op == opAwait || g.op == opQueue:
		return "semacquire"
	case g.op != opSelect:
		return "runnable"
	case len(m.Sites[g.b].Cases) != 1:
		return "select"
	case m.Sites[g.b].Cases[0].Send:
		return "chan send"
	}
	return "chan receive"
}
