package machine

// The functions of boilerplate/models/sched, which documents them. Those that yield are called again when the
// goroutine goes on.

import (
	"strconv"
	"strings"
)

func Point(m *Machine, p Ptr) { m.yieldsAt(p) }

func Yield(m *Machine) {
	if !m.Resumed() && !m.isAlone() {
		m.yield(opPoint, 0, 0)
	}
}

func BeforeRelease(m *Machine, p Ptr) {
	if m.resumed || m.isShared(p) || m.Unreduced {
		m.yieldsBeforeRelease(p, true)
	}
}

func (m *Machine) await(kind op, word Ptr, mask, want uint32) {
	condition := uint64(mask)<<32 | uint64(want)
	m.Read(word, 4, 0)
	if m.inAtom { // an atom looks past locks, as it has a value in every state
		return
	}
	if !m.Resumed() && !(m.isPrivate(word) && m.holds(word, condition)) {
		m.yield(kind, word, condition)
	}
}

func Await(m *Machine, word Ptr, mask, want uint32) { m.await(opAwait, word, mask, want) }
func Queue(m *Machine, word Ptr, mask, want uint32) { m.await(opQueue, word, mask, want) }

func AwaitQuiet(m *Machine) {
	if !m.Resumed() {
		m.yield(opQuiet, 0, 0)
	}
}

func Choose(m *Machine, n int) int {
	if n <= 1 {
		return 0
	}
	if !m.Resumed() {
		m.yield(opChoose, 0, uint64(n))
		return 0
	}
	m.recorder.chose(m.current, m.chosen, n)
	return m.chosen
}

func Spill(m *Machine) {
	if !m.Resumed() {
		m.Spill()
	}
}

// Freeze ends the image, if the initialisation has not yielded before.
func Freeze(m *Machine) {
	if !m.Resumed() {
		m.started = true
		m.yield(opPoint, 0, 0)
	}
}

func IsTest(m *Machine) bool         { return m.isTest }
func LocksArePolled(m *Machine) bool { return m.Polls }
func Poll(*Machine)                  {}
func Goroutines(m *Machine) int      { return m.live }

func Setting(m *Machine, setting Str) bool { return m.Setting(m.String(setting)) }

func SettingValue(m *Machine, name Str) Str {
	_, rest, _ := strings.Cut(","+m.GoDebug, ","+m.String(name)+"=")
	value, _, _ := strings.Cut(rest, ",")
	return m.NewString(value)
}

func Assume(m *Machine, text Str) { m.Assume(m.String(text)) }

func (m *Machine) Assume(text string) {
	if !m.Assumptions[text] {
		m.Assumptions[string([]byte(text))] = true
	}
}

func Note(m *Machine, operation Str, p Ptr) {
	if m.recorder != nil {
		m.recorder.Note(m.current, m.CopyString(operation), p)
	}
}

func Fail(m *Machine, message Str) {
	if m.stalled {
		m.end(Timing, m.CopyString(message))
	}
	finding := Finding{Message: m.CopyString(message), Site: m.blamedSite()}
	m.Findings = append(m.Findings, finding)
	m.recorder.failed(m.current, finding)
}

func Crash(m *Machine, message Str, site int) {
	if site != 0 {
		m.Site = SiteID(site)
	}
	m.end(Panic, m.CopyString(message))
}

func ExitProgram(m *Machine, code int) { m.end(Exit, strconv.Itoa(code)) }
func NotModelled(m *Machine, what Str) { m.end(Unsupported, m.CopyString(what)) }

func Print(m *Machine, descriptor int, text Str) { m.print(descriptor, m.String(text)) }

func (m *Machine) print(descriptor int, text string) {
	out := m.Stdout
	if descriptor == 2 {
		out = m.Stderr
	}
	if out != nil && !m.inAtom {
		out.Write([]byte(text))
	}
}

func ArgumentCount(m *Machine) int   { return len(m.Args) }
func Argument(m *Machine, i int) Str { return m.NewString(m.Args[i]) }

func Inherited(m *Machine, i int) (key, value Str, ok bool) {
	if i >= len(m.Environment) {
		return key, value, false
	}
	before, after, _ := strings.Cut(m.Environment[i], "=")
	return m.NewString(before), m.NewString(after), true
}
