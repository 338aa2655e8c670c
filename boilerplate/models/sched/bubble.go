package sched

import "unsafe"

// HasBubbles is set in a program that can reach synctest.Test.
var HasBubbles bool

// Fleeting, in the mask of an Await, keeps the clock of a bubble from moving on meanwhile.
const Fleeting = 1 << 28

// EnterBubble puts the running goroutine into a new bubble, to which all belongs that it starts and makes. The bubble's
// clock neither stalls nor creeps. It stands still while a goroutine waits for a channel from outside or for a lock,
// which is any Queue, and any Await whose mask is not 1.
//
//go2pins:native machine.EnterBubble leaf
func EnterBubble() { panic(native) }

// LeaveBubble ends the bubble and its timers.
//
//go2pins:native machine.LeaveBubble leaf
func LeaveBubble() (othersRemain bool) { panic(native) }

// Bubble tells the running goroutine's bubble from others. It is 0 outside.
//
//go2pins:native machine.Bubble leaf
func Bubble() uint8 { panic(native) }

func InBubble() bool { return Bubble() != 0 }

// AwaitBubble blocks until the others in the bubble are durably blocked, and is ordered after all that they have done.
// The root waits for a synctest.Wait too.
//
//go2pins:native machine.AwaitBubble yields leaf
func AwaitBubble(isRoot bool) { panic(native) }

// Disclaim makes a channel belong to the bubble, if any, of the first goroutine to Claim it before it is closed.
//
//go2pins:native machine.Disclaim leaf
func Disclaim(channel unsafe.Pointer) { panic(native) }

//go2pins:native machine.Claim leaf
func Claim(channel unsafe.Pointer) { panic(native) }

// IsPackageVariable reports whether p points into one.
//
//go2pins:native machine.IsPackageVariable leaf
func IsPackageVariable(p unsafe.Pointer) bool { panic(native) }
