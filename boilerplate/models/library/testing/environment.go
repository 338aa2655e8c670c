package testing

import (
	"strconv"

	"go2pins/models/kernel"
	"go2pins/models/process"
	"go2pins/models/sample"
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

func (t *T) Chdir(dir string) {
	t.denyParallel()
	kernel.Point()
	old, _ := kernel.Getwd()
	if failure := kernel.Chdir(dir); failure != 0 {
		t.report("chdir " + dir + ": " + failure.Error())
		t.leave()
	}
	if dir[0] != '/' {
		dir, _ = kernel.Getwd()
	}
	t.Setenv("PWD", dir)
	t.Cleanup(func() {
		kernel.Point()
		kernel.Chdir(old)
	})
}

// TempDir is a numbered folder within one of the test's own, as in Go. Nobody else knows of either yet, so making them
// needs no scheduling point.
func (c *common) TempDir() string {
	c.lock()
	r := c.more()
	if r.temporary == "" {
		r.temporary = "/tmp/" + folderName(c.name) + strconv.FormatUint(sample.Unique()>>32, 10)
		kernel.Mkdir(kernel.WorkingFolder, r.temporary, 0o700)
		r.cleanups = append(r.cleanups, c.removeTemporary)
	}
	r.folders++
	path := r.temporary + "/" + strconv.Itoa(1000 + r.folders%1000)[1:]
	if r.folders >= 1000 {
		path = r.temporary + "/" + strconv.Itoa(r.folders)
	}
	if failure := kernel.Mkdir(kernel.WorkingFolder, path, 0o777); failure != 0 {
		c.report("TempDir: mkdir " + path + ": " + failure.Error())
		c.leave()
	}
	return path
}

func (c *common) removeTemporary() {
	path := c.rare.temporary
	c.rare.temporary = ""
	if failure := kernel.RemoveAll(path); failure != 0 {
		c.report("TempDir RemoveAll cleanup: unlinkat " + path + ": " + failure.Error())
	}
}

func folderName(test string) string {
	var name []byte
	for _, char := range []byte(test[:min(len(test), 64)]) {
		if 'a' <= char|0x20 && char|0x20 <= 'z' || '0' <= char && char <= '9' || char == '_' || char == '-' {
			name = append(name, char)
		}
	}
	return string(name)
}
