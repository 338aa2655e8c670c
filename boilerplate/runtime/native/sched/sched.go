// Package sched has the primitives of boilerplate/models/sched, which documents them. Those that yield are called again
// when the goroutine goes on.
package sched

import "go2pins/machine"

type (
	Machine = machine.Machine
	Ptr     = machine.Ptr
	Str     = machine.Str
)

func Point(m *Machine, p Ptr)                       { m.YieldsAt(p) }
func Yield(m *Machine)                              { m.Yield() }
func BeforeRelease(m *Machine, p Ptr)               { m.BeforeRelease(p) }
func Await(m *Machine, word Ptr, mask, want uint32) { m.Await(machine.Polling, word, mask, want) }
func Queue(m *Machine, word Ptr, mask, want uint32) { m.Await(machine.Taking, word, mask, want) }
func Choose(m *Machine, n int) int                  { return m.Choose(n) }
func Freeze(m *Machine)                             { m.Freeze() }
func Share(m *Machine, p Ptr)                       { m.Share(p) }
func Goroutines(m *Machine) int                     { return m.Live() }

func HandOver(m *Machine)  { m.Launches-- }
func BeginTest(m *Machine) { m.HasTestBegun = true }

func Spill(m *Machine) {
	if !m.Resumed() {
		m.Spill()
	}
}

// Poll does nothing. The generator sees that it can be reached.
func Poll(*Machine)                  {}
func LocksArePolled(m *Machine) bool { return m.Polls }

func Assume(m *Machine, text Str)          { m.Assume(m.String(text)) }
func Mark(m *Machine, action Str)          { m.Mark(action) }
func RenameAfter(m *Machine, function Ptr) { m.RenameAfter(function) }
func Rename(m *Machine, name Str)          { m.Rename(name) }

func NoteLock(m *Machine, p Ptr)   { m.Note(machine.Locked, p) }
func NoteUnlock(m *Machine, p Ptr) { m.Note(machine.Unlocked, p) }
func NoteWait(m *Machine, p Ptr)   { m.Note(machine.Waited, p) }
func NoteSignal(m *Machine, p Ptr) { m.Note(machine.Signalled, p) }
func NoteAtomic(m *Machine, p Ptr) { m.Note(machine.Atomically, p) }
func NoteOther(m *Machine, p Ptr)  { m.Note(machine.Other, p) }
