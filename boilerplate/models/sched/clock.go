package sched

import "unsafe"

// Epoch is the Unix time at which the virtual clock starts.
const Epoch = 946684800

// Now is the number of nanoseconds since Epoch. From its first call on, the time is a part of the state.
//
//go2pins:native machine.Now leaf
func Now() int64 { panic(native) }

// Sleep blocks for a positive number of nanoseconds.
//
//go2pins:native machine.Sleep yields leaf
func Sleep(nanoseconds int64) { panic(native) }

// StartTimer starts call in a new goroutine after a delay; without call, handle is a chan time.Time of capacity 1 to
// send on. No other timer with that handle may be pending.
//
//go2pins:native machine.StartTimer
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

// EnterBubble turns on the rules of testing/synctest: the clock starts again from Epoch, and neither stalls nor creeps.
// It stands still while a goroutine waits for a lock, which is any Queue, and any Await whose mask is not 1.
//
//go2pins:native machine.EnterBubble leaf
func EnterBubble() (outside int64) { panic(native) }

// LeaveBubble takes the result of EnterBubble.
//
//go2pins:native machine.LeaveBubble leaf
func LeaveBubble(outside int64) { panic(native) }

//go2pins:native machine.InBubble leaf
func InBubble() bool { panic(native) }

// Dawdle says that something is about to take unusually long, so that the run counts as one with a stall.
//
//go2pins:native machine.Dawdle leaf
func Dawdle() { panic(native) }
