// Package support is the part of Go's runtime that runs the program's own code, and so is transpiled with it.
//
//go2pins:unwatched
package support

import (
	"go2pins/models/sched"
)

const native = "a primitive runs only inside a model"

// Freeze comes between the initialisation of the packages and the entry.
//
//go2pins:native native/sched.Freeze yields nosync leaf
func Freeze() { panic(native) }

//go2pins:frame runtime.main runtime/proc.go
func RunMain(main func()) {
	main()
	sched.Exit(0)
}

// NondeterministicBool stands in for any function named __VERIFIER_nondet_bool.
func NondeterministicBool() bool { return sched.Choose(2) == 1 }

var doubted string

// Doubt says that the program has been told something that is only roughly true. A search lists that among its
// assumptions. A single run has no such list, so there a later failure is not put down to the program.
func Doubt(what string) {
	if sched.IsSingleRun() {
		doubted = what
	}
}

// Invent says that the program has been told something that is never true, so that no later failure is put down to it.
func Invent(what string) { doubted = what }

func BeforeFailing() {
	if doubted != "" {
		sched.NotModelled("a failure that may depend on " + doubted)
	}
}

// HasWeakPointers says that a collection could show.
var HasWeakPointers bool
