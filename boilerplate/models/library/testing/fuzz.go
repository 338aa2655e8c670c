package testing

import (
	"strconv"
	"unsafe"

	"go2pins/models/sched"
)

// F is the T of a fuzz test. As under `go test` without -fuzz, each seed is a subtest.
type F struct{ common }

type fuzzing struct {
	seeds [][]any
	call  func(target any, arguments []any)
}

// Fuzz makes a test of a fuzz test. The exporter calls it.
func Fuzz(test func(*F), call func(any, []any), hasCorpus bool) func(*T) {
	return func(t *T) {
		if hasCorpus {
			sched.Assume("the inputs in testdata/fuzz are not run, only those of F.Add")
		}
		t.more().fuzzing = &fuzzing{call: call}
		test((*F)(t))
	}
}

func (f *F) Add(seed ...any) { f.rare.fuzzing.seeds = append(f.rare.fuzzing.seeds, seed) }

func (f *F) Fuzz(target any) {
	own := f.rare.fuzzing
	for i, seed := range own.seeds {
		(*T)(f).Run("seed#"+strconv.Itoa(i), func(t *T) { own.call(target, append([]any{t}, seed...)) })
	}
}

// Go's F has these of its own, so they are not promoted.

func (f *F) Helper()       {}
func (f *F) Fail()         { f.common.Fail() }
func (f *F) Skipped() bool { return f.common.Skipped() }

// These it gets from common, where Go's T has its own.

func (c *common) Chdir(folder string)      { (*T)(unsafe.Pointer(c)).Chdir(folder) }
func (c *common) Setenv(key, value string) { (*T)(unsafe.Pointer(c)).Setenv(key, value) }
