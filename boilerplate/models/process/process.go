// Package process is what the models of os and testing share: the environment, and the way in which a program ends.
//
//go2pins:unwatched
package process

import (
	"unsafe"

	"go2pins/models/race"
	"go2pins/models/sched"
	"go2pins/models/support"
)

type Variable struct{ Key, Value string }

var environment = inherited()

// inherited is empty in a search, whose result must not depend on the machine.
func inherited() (all []Variable) {
	for {
		key, value, ok := sched.Inherited(len(all))
		if !ok {
			return all
		}
		all = append(all, Variable{key, value})
	}
}

// changesEnvironment says that the program can reach Set: a library initialises only the
// variables that something mentions.
var (
	changesEnvironment bool
	setIsReached       = func() bool { changesEnvironment = true; return true }()
)

// Environment is one atomic step, as under the lock that Go holds.
func Environment() []Variable {
	if p := unsafe.Pointer(&environment); changesEnvironment {
		sched.Yield()
		race.Acquire(p)
	}
	return environment
}

func Lookup(key string) (value string, ok bool) {
	for _, v := range Environment() {
		if v.Key == key {
			return v.Value, true
		}
	}
	sched.Assume("the environment variable " + key + " is not set unless the program sets it")
	return "", false
}

// Set removes the variable unless it is to be present.
func Set(key, value string, present bool) (old string, wasPresent bool) {
	if !setIsReached {
		return
	}
	if key == "GODEBUG" && value != "" {
		sched.NotModelled("a change of GODEBUG while the program runs")
	}
	var changed []Variable
	for _, v := range Environment() {
		if v.Key != key {
			changed = append(changed, v)
		} else {
			old, wasPresent = v.Value, true
		}
	}
	if environment = changed; present {
		environment = append(changed, Variable{key, value})
	}
	race.Release(unsafe.Pointer(&environment))
	return old, wasPresent
}

// Phase says how far TestMain is. Without one, it is Testing throughout.
var Phase int8

const (
	Testing = iota
	BeforeTests
	AfterPassing
	AfterFailing
)

// MainGoroutine is the number of the one that runs TestMain.
var MainGoroutine uint8

// Exit is os.Exit. At the end of TestMain it ends only that goroutine, so that what the test left behind is seen.
func Exit(code int) {
	if !sched.IsTest() {
		if code != 0 {
			support.BeforeFailing()
		}
		sched.Exit(code)
	}
	sched.Yield()
	switch {
	case Phase == Testing && code == 0:
		panic("unexpected call to os.Exit(0) during test")
	case Phase != AfterFailing && code != 0:
		sched.Spill()
		sched.Fail("the test binary exits with a status other than 0")
	}
	if Phase != Testing && sched.Number() == MainGoroutine {
		EndTestMain()
		sched.Vanish()
	}
	sched.Exit(code)
}

func EndTestMain() {
	if Phase == BeforeTests {
		sched.Assume("TestMain ends without running the test")
		sched.NoteSkip("TestMain does not run it")
	}
}

// ParseFlags comes before a test. The model of package flag replaces it.
func ParseFlags() {}

// Print writes to standard output. The model of package os replaces it.
func Print(text string) (int, error) {
	sched.Print(1, text)
	return len(text), nil
}

// Catch reports that the program handles or ignores a signal. The model of os/signal replaces it.
func Catch(signal int) bool { return false }
