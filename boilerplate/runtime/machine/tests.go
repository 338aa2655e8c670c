package machine

import (
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
)

// Tests has the flags of `go test` that a test can notice.
type Tests struct {
	// Run and Skip have alternatives, each with a regular expression for each level of subtests.
	Run, Skip      [][]string
	Short, Verbose bool

	compiled sync.Map
	matched  atomic.Bool
}

// match reports whether an alternative matches a name as far as both go, and whether one does without going further.
func (t *Tests) match(m *Machine, alternatives [][]string, name string) (partly, wholly bool) {
	levels := strings.Split(name, "/")
	for _, patterns := range alternatives {
		matches := true
		for i := range min(len(patterns), len(levels)) {
			matches = matches && t.expression(m, patterns[i]).MatchString(levels[i])
		}
		partly, wholly = partly || matches, wholly || matches && len(patterns) <= len(levels)
	}
	return partly, wholly
}

func (t *Tests) expression(m *Machine, pattern string) *regexp.Regexp {
	if known, ok := t.compiled.Load(pattern); ok {
		return known.(*regexp.Regexp)
	}
	expression, err := regexp.Compile(pattern)
	if err != nil {
		m.End(Unsupported, "a pattern for subtests that Go does not take ("+err.Error()+")")
	}
	t.compiled.Store(pattern, expression)
	return expression
}

// SelectsTest reports whether the subtest of that full name is to run.
func SelectsTest(m *Machine, name Str) bool {
	t := m.Tests
	if t == nil {
		return true
	}
	if _, skipped := t.match(m, t.Skip, m.String(name)); skipped {
		return false
	}
	partly, wholly := t.match(m, t.Run, m.String(name))
	if wholly {
		t.matched.Store(true)
	}
	return partly || len(t.Run) == 0
}

// MissesSubtests reports that Run asks for subtests, and that no run has come to one of them.
func (t *Tests) MissesSubtests() bool { return t != nil && len(t.Run) > 0 && !t.matched.Load() }

func IsShort(m *Machine) bool   { return m.Tests != nil && m.Tests.Short }
func IsVerbose(m *Machine) bool { return m.Tests != nil && m.Tests.Verbose }
