package testing

import "go2pins/models/sched"

// A parallel test is also run beside each of its companions in turn: see src/compile/passes/companions.ts.

type enrolled struct {
	name string
	test func(*T)
}

var (
	// group has the entry and its companions, in the order of the source.
	group []enrolled
	// runWithCompanion is a variable so that only a model with companions has its code.
	runWithCompanion func(entry string) (passed bool)
)

// Enrol is called before the entry starts.
func Enrol(name string, test func(*T)) {
	group, runWithCompanion = append(group, enrolled{name, test}), runPair
}

// runPair runs two tests as `go test` does: each in turn up to its Parallel, and then both at once.
func runPair(entry string) (passed bool) {
	binary := &common{rare: new(rare)}
	tests, skips := group, sched.Choose(len(group)-1)
	group = nil
	for _, each := range tests {
		isCompanion := each.name != entry
		if isCompanion {
			if skips--; skips != -1 {
				continue
			}
			sched.NoteCompanion(each.name)
		}
		sched.SetBackground(isCompanion)
		t := &T{common{name: each.name, parent: binary, isCompanion: isCompanion}}
		// Other tests may run between two that are not both parallel, so such a pair shows nothing.
		if t.start(each.test); !t.isParallel {
			sched.Exit(0)
		}
	}
	sched.SetBackground(false)
	binary.rare.runParallel()
	binary.lock()
	binary.done = true
	return !binary.failed
}
