package sched

// IsTest reports whether the entry is a test. That has returned when the leading goroutine ends.
//
//go2pins:native machine.IsTest leaf
func IsTest() bool { panic(native) }

// Fail reports a test's failure and returns. After a stall it ends the run with a note. After Spill, its place is
// outside the functions that call Helper.
//
//go2pins:native machine.Fail leaf
func Fail(message string) { panic(native) }

// Crash ends the run with a violation of kind panic. A site of 0 stands for the current place.
//
//go2pins:native machine.Crash leaf
func Crash(message string, site int) { panic(native) }

// Exit ends the program.
//
//go2pins:native machine.ExitProgram leaf
func Exit(code int) { panic(native) }

// NotModelled ends the run as unsupported. what completes "the test reaches …, which is not modelled".
//
//go2pins:native machine.NotModelled leaf
func NotModelled(what string) { panic(native) }

// Print writes to standard output (1) or standard error (2).
//
//go2pins:native machine.Print leaf
func Print(descriptor int, text string) { panic(native) }

// ArgumentCount is the length of os.Args[1:].
//
//go2pins:native machine.ArgumentCount leaf
func ArgumentCount() int { panic(native) }

// Argument is os.Args[1:][i].
//
//go2pins:native machine.Argument leaf
func Argument(i int) string { panic(native) }

// IsSingleRun reports whether this is `go2pins run`, and no search.
//
//go2pins:native machine.IsSingleRun leaf
func IsSingleRun() bool { panic(native) }

// Inherited is a variable of the environment of a single run.
//
//go2pins:native machine.Inherited leaf
func Inherited(i int) (key, value string, ok bool) { panic(native) }
