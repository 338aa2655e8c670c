package sched

import "unsafe"

// Epoch is the Unix time at which the virtual clock starts.
const Epoch = 946684800

// Now is the number of nanoseconds since Epoch. From its first call on, the time is a part of the state.
//
//go2pins:native machine.Now
func Now() int64 { panic(native) }

// Sleep blocks for a positive number of nanoseconds.
//
//go2pins:native machine.Sleep yields
func Sleep(nanoseconds int64) { panic(native) }

// StartTimer starts call in a new goroutine after a delay; without call, handle is a chan time.Time of capacity 1 to
// send on. No other timer with that handle may be pending.
//
//go2pins:native machine.StartTimer
func StartTimer(handle unsafe.Pointer, call func(), delay, period int64) { panic(native) }

// StopTimer reports whether the timer was pending.
//
//go2pins:native machine.StopTimer
func StopTimer(handle unsafe.Pointer, isChannel bool) bool { panic(native) }

// SetSteady turns the rules of testing/synctest on or off: the clock neither stalls nor creeps.
//
//go2pins:native machine.SetSteady
func SetSteady(on bool) { panic(native) }
