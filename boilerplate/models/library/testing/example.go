package testing

import (
	"strconv"
	"unicode/utf8"

	"go2pins/models/sched"
)

// Example makes a test of an example and its output comment. The exporter calls it.
func Example(example func(), want string, isUnordered bool) func(*T) {
	return func(t *T) {
		sched.Capture()
		example()
		got, want := trim(sched.EndCapture()), trim(want)
		if got != want && !(isUnordered && hasSameLines(got, want)) {
			t.report("the example prints " + strconv.Quote(got) + ", and its comment says " + strconv.Quote(want))
		}
	}
}

// trim is strings.TrimSpace, whose package every check would otherwise have to load.
func trim(text string) string {
	start, end := len(text), len(text)
	for i := 0; i < len(text); {
		char, size := utf8.DecodeRuneInString(text[i:])
		if i += size; !isSpace(char) {
			start, end = min(start, i-size), i
		}
	}
	return text[start:end]
}

func hasSameLines(a, b string) bool {
	counts, unmatched := map[string]int{}, 0
	for _, line := range lines(a) {
		counts[line]++
		unmatched++
	}
	for _, line := range lines(b) {
		if counts[line]--; counts[line] < 0 {
			return false
		}
		unmatched--
	}
	return unmatched == 0
}

func lines(text string) (all []string) {
	start := 0
	for i := range len(text) {
		if text[i] == '\n' {
			all, start = append(all, text[start:i]), i+1
		}
	}
	return append(all, text[start:])
}
