// Package runtime models what programs ask of Go's runtime.
//
//go2pins:unwatched
package runtime

import (
	"go2pins/models/sched"
	"go2pins/models/support"
)

func Gosched() { sched.Yield() }
func Goexit()  { support.Goexit() }
