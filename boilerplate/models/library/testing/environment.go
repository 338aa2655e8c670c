package testing

import (
	"strconv"

	"go2pins/models/process"
	"go2pins/models/sched"
)

func (t *T) denyParallel() {
	for c := &t.common; c != nil; c = c.parent {
		if c.isParallel {
			panic(parallelConflict)
		}
	}
	t.deniesParallel = true
}

func (t *T) Setenv(key, value string) {
	t.denyParallel()
	old, wasSet := process.Set(key, value, true)
	t.Cleanup(func() { process.Set(key, old, wasSet) })
}

// Chdir changes what os.Getwd and $PWD say. There are no files for it to bring into reach.
func (t *T) Chdir(dir string) {
	t.denyParallel()
	if dir == "" {
		t.report("chdir : no such file or directory")
		t.leave()
	}
	sched.Assume("t.Chdir does not fail")
	old, current := process.ChangeDirectory(dir)
	t.Setenv("PWD", current)
	t.Cleanup(func() { process.ChangeDirectory(old) })
}

var tempDirs int

// TempDir only makes up a name, for stubs of the file system to use.
func (c *common) TempDir() string { return newDirectory("t.TempDir") }

func newDirectory(call string) string {
	sched.Assume(call + " does not fail")
	tempDirs++
	return "/tmp/test/" + strconv.Itoa(tempDirs)
}
