package process

import (
	"path"

	"go2pins/models/sched"
)

var directory = "/src"

// As with changesEnvironment, a program that never changes its directory needs no scheduling point to read it.
var (
	changesDirectory bool
	changeIsReached  = func() bool { changesDirectory = true; return true }()
)

// Directory is the working directory.
func Directory() string {
	if changesDirectory {
		sched.Yield()
	}
	return directory
}

func ChangeDirectory(to string) (old, current string) {
	if !changeIsReached {
		return
	}
	if old = Directory(); !path.IsAbs(to) {
		to = path.Join(old, to)
	}
	directory = to
	return old, to
}
