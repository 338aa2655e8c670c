// Package process has the primitives for a program's arguments, settings, output and end. boilerplate/models/sched
// documents them.
package process

import (
	"strings"

	"go2pins/machine"
)

type (
	Machine = machine.Machine
	Str     = machine.Str
)

func IsTest(m *Machine) bool      { return m.IsTest() }
func IsSingleRun(m *Machine) bool { return m.Single }

func Setting(m *Machine, setting Str) bool { return m.Setting(m.String(setting)) }

func SettingValue(m *Machine, name Str) Str {
	_, rest, _ := strings.Cut(","+m.GoDebug, ","+m.String(name)+"=")
	value, _, _ := strings.Cut(rest, ",")
	return m.NewString(value)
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

func Print(m *Machine, descriptor int, text Str) { m.Output(descriptor, m.String(text)) }

func Fail(m *Machine, message Str) { m.Fail(m.CopyString(message)) }

func Crash(m *Machine, message Str, site int) {
	if site != 0 {
		m.Site = machine.SiteID(site)
	}
	m.End(machine.Panic, m.CopyString(message))
}

func Exit(m *Machine, code int)            { m.Exit(code) }
func NotModelled(m *Machine, what Str)     { m.End(machine.Unsupported, m.CopyString(what)) }
func CallNotModelled(m *Machine, name Str) { m.End(machine.UnsupportedCall, m.CopyString(name)) }
