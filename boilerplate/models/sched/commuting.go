package sched

import "unsafe"

// Two steps are taken to conflict if one writes memory that the other uses. An operation that commutes all the same
// says so: it calls Begin, and later declares what it has done to some bytes since then. If it has been suspended
// meanwhile, that counts from there.

//go2pins:native machine.BeginOperation leaf
func Begin() { panic(native) }

// EndRelease declares an operation that only lets others go ahead, and so can be moved before any step of theirs.
//
//go2pins:native machine.EndRelease leaf
func EndRelease(p unsafe.Pointer, size uintptr) { panic(native) }

// EndCount declares an operation that commutes with others so declared, and with releases.
//
//go2pins:native machine.EndCount leaf
func EndCount(p unsafe.Pointer, size uintptr) { panic(native) }

// EndAddition is EndCount for an atomic addition, unless its sum is used.
//
//go2pins:native machine.EndAddition leaf
func EndAddition(p unsafe.Pointer, size uintptr, isUsed bool) { panic(native) }

// IsResultUsed is false where the caller is known to drop the result of the function that asks.
//
//go2pins:native machine.IsResultUsed leaf result
func IsResultUsed() bool { panic(native) }

// IsUnderLock reports that an operation on a Cond needs no scheduling point, and orders nothing that its lock does not.
//
//go2pins:native machine.IsUnderLock leaf
func IsUnderLock(cond, lock unsafe.Pointer) bool { panic(native) }
