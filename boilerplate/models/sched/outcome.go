package sched

// IsTest reports whether the entry is a test. That has returned when the leading goroutine ends.
//
//go2pins:native native/process.IsTest leaf
func IsTest() bool { panic(native) }

// Fail reports a test's failure and returns. After a stall beyond the jitter it ends the run instead. Spill must come
// before it. Its place is outside the functions that call Helper.
//
//go2pins:native native/process.Fail leaf fails
func Fail(message string) { panic(native) }

// NoteSkip and NoteFinish say how the entry's own test ends. One that skips on every run is not verified.
//
//go2pins:native machine.NoteSkip leaf
func NoteSkip(reason string) { panic(native) }

//go2pins:native machine.NoteFinish leaf
func NoteFinish() { panic(native) }

// Crash ends the run with a violation of kind panic. A site of 0 stands for the current place.
//
//go2pins:native native/process.Crash leaf
func Crash(message string, site int) { panic(native) }

// Exit ends the program.
//
//go2pins:native native/process.Exit leaf
func Exit(code int) { panic(native) }

// NotModelled ends the run as unsupported. what completes "the test reaches …, which is not modelled".
//
//go2pins:native native/process.NotModelled leaf
func NotModelled(what string) { panic(native) }

// CallNotModelled is NotModelled for a function, by the name that a stub would replace it under.
//
//go2pins:native native/process.CallNotModelled leaf
func CallNotModelled(name string) { panic(native) }

// ArgumentCount is the length of os.Args[1:].
//
//go2pins:native native/process.ArgumentCount leaf
func ArgumentCount() int { panic(native) }

// Argument is os.Args[1:][i].
//
//go2pins:native native/process.Argument leaf
func Argument(i int) string { panic(native) }

// IsSingleRun reports whether this is `go2pins run`, and no search.
//
//go2pins:native native/process.IsSingleRun leaf
func IsSingleRun() bool { panic(native) }

// Inherited is a variable of the environment of a single run.
//
//go2pins:native native/process.Inherited leaf
func Inherited(i int) (key, value string, ok bool) { panic(native) }

// MayInitialize reports whether an initializer is to run: it is left out if it reaches something unsupported.
//
//go2pins:native machine.MayInitialize leaf
func MayInitialize(number int) bool { panic(native) }

// SelectsTest reports whether -run and -skip let the subtest of that full name run.
//
//go2pins:native machine.SelectsTest leaf
func SelectsTest(name string) bool { panic(native) }

// IsShort and IsVerbose are the flags -short and -v.
//
//go2pins:native machine.IsShort leaf
func IsShort() bool { panic(native) }

//go2pins:native machine.IsVerbose leaf
func IsVerbose() bool { panic(native) }
