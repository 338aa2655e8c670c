// Package flag adds what `go test` does with flags. The rest is transpiled from its source.
package flag

import (
	"flag"

	"go2pins/models/sched"
)

//go2pins:stub go2pins/models/process.ParseFlags
func parseBeforeTest() {
	if !flag.Parsed() {
		flag.Parse()
	}
}

// Lookup defines the flags of package testing that programs ask for, when they do.
func Lookup(name string) *flag.Flag {
	found := flag.CommandLine.Lookup(name)
	if found != nil || !sched.IsTest() || len(name) < 5 || name[:5] != "test." {
		return found
	}
	own := flag.NewFlagSet("", flag.ContinueOnError)
	switch name[5:] {
	case "v", "short", "failfast", "benchmem":
		own.Bool(name, name == "test.v" && sched.IsVerbose() || name == "test.short" && sched.IsShort(), "")
	case "run", "bench", "skip", "fuzz", "list", "coverprofile":
		own.String(name, "", "")
	case "timeout":
		own.Duration(name, 10*60e9, "")
	default:
		sched.NotModelled("the flag " + name)
	}
	return own.Lookup(name)
}
