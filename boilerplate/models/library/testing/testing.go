// Package testing models a test.
//
//go2pins:unwatched
package testing

import (
	"fmt"

	"go2pins/models/sched"
	"go2pins/models/support"
)

//go2pins:replace
type common struct {
	name     string
	cleanups []func()
}

type T struct{ common }

type M struct{}

func RunEntry(name string, test func(*T), testMain func(*M)) {
	sched.BeginTest()
	t := &T{common{name: name}}
	defer t.finish()
	test(t)
}

func (c *common) finish() {
	for i := len(c.cleanups) - 1; i >= 0; i-- {
		c.cleanups[i]()
	}
}

func (c *common) Cleanup(f func())                  { c.cleanups = append(c.cleanups, f) }
func (c *common) Helper()                           {}
func (c *common) Log(args ...any)                   {}
func (c *common) Error(args ...any)                 { sched.Fail(fmt.Sprint(args...)) }
func (c *common) Errorf(format string, args ...any) { sched.Fail(fmt.Sprintf(format, args...)) }
func (c *common) Fatal(args ...any)                 { c.Error(args...); support.Goexit() }
func (c *common) Fatalf(format string, args ...any) { c.Errorf(format, args...); support.Goexit() }
