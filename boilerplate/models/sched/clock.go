package sched

import "unsafe"

// Epoch is the Unix time at which the virtual clock starts: 14 October 2026, 10:20:30 UTC.
const Epoch = 1791973230

// Now is the number of nanoseconds since Epoch. From its first call on, the time is a part of the state. It is negative
// in a bubble.
//
//go2pins:native machine.Now leaf
func Now() int64 { panic(native) }

// BeforeReading is the scheduling point before Now or ReadTime.
//
//go2pins:native machine.BeforeReading yields leaf stalls
func BeforeReading() { panic(native) }

// ReadTime is Now into a time.Time, whose location it leaves alone.
//
//go2pins:native machine.ReadTime leaf
func ReadTime(to unsafe.Pointer) { panic(native) }

// Blank is the first word of a time.Time that stands for a reading at which no run has looked, or 0.
//
//go2pins:native machine.Blank leaf blank
func Blank() uint64 { panic(native) }

// UseTime comes before a look at the fields of a time.Time from outside its package.
//
//go2pins:native machine.UseTime leaf
func UseTime(at unsafe.Pointer) { panic(native) }

// AreDeadlinesRead reports whether some run has called ReadDeadline.
//
//go2pins:native machine.AreDeadlinesRead leaf
func AreDeadlinesRead() bool { panic(native) }

// ReadDeadline does not return: the search starts again.
//
//go2pins:native machine.ReadDeadline leaf
func ReadDeadline() { panic(native) }

// SetLocal takes time.Local, for the values that timers send.
//
//go2pins:native machine.SetLocal leaf
func SetLocal(location unsafe.Pointer) { panic(native) }

// Sleep blocks for a positive number of nanoseconds.
//
//go2pins:native machine.Sleep yields leaf stalls
func Sleep(nanoseconds int64) { panic(native) }

// StartTimer starts call in a new goroutine after a delay; without call, handle is a chan time.Time of capacity 1 to
// send on. No other timer with that handle may be pending.
//
//go2pins:native machine.StartTimer stalls
func StartTimer(handle unsafe.Pointer, call func(), delay, period int64) { panic(native) }

// StopTimer reports whether the timer was pending.
//
//go2pins:native machine.StopTimer leaf
func StopTimer(handle unsafe.Pointer, isChannel bool) bool { panic(native) }

// Remaining is the number of nanoseconds until a timer fires, or 0 if it is not pending.
//
//go2pins:native machine.Remaining leaf
func Remaining(handle unsafe.Pointer) int64 { panic(native) }

// IsRecentTime reports whether the clock has been read, and a reading in these units could have been this number.
//
//go2pins:native machine.IsRecentTime leaf
func IsRecentTime(unixTime, unitNanoseconds int64) bool { panic(native) }

// Dawdle says that something is about to take unusually long, so that the run counts as one with a stall.
//
//go2pins:native machine.Dawdle leaf stalls
func Dawdle() { panic(native) }
