package machine

// A reading of the clock that the program only stores would split states for nothing: each is later than the last, so
// their values tell in which order they were made. So until a run has looked at a reading from some line, that line gets a
// blank. To take one is no step and does not touch the clock. Every function of package time that is given a blank, and
// reflection on its fields, teach the search better and end the run. Each blank has a location of its own, so that == finds it equal to
// its copies alone, as it would a reading.

const (
	// blankMark is more nanoseconds than a second has. The bits of a time.Time's first word above them name the line.
	blankMark  = 1<<blankShift - 1
	blankShift = 30
)

// Blank is the first word of a blank time.Time, or 0 if the clock must be read. Knowledge goes by class, so the lines
// share the classes out among them.
func Blank(m *Machine) uint64 {
	if m.Single || m.booting || m.Observed || m.Unreduced || m.current.bubble != outside {
		return 0
	}
	line := ClassID(int(m.ownSite(m.UserSite())) % len(m.Classes))
	if m.knows(line, readingsAreUsed) || m.knows(wholeProgram, allReadingsAreUsed) {
		return 0
	}
	return uint64(line)<<blankShift | blankMark
}

// mostUsedLines bounds the times that a run starts again. A program that logs uses the reading of every line.
const mostUsedLines = 3

// UseReading takes the first word of a time.Time.
func UseReading(m *Machine, word uint64) {
	if word&blankMark != blankMark || word>>blankShift >= uint64(len(m.Classes)) {
		return
	}
	known := 0
	for line := range m.Knowledge {
		if m.knows(ClassID(line), readingsAreUsed) {
			known++
		}
	}
	if m.learn(ClassID(word>>blankShift), readingsAreUsed); known >= mostUsedLines {
		m.learn(wholeProgram, allReadingsAreUsed)
	}
	m.End(Void, "")
}

// useFieldsOf comes before a look at the fields of a struct, which may be a time.Time.
func useFieldsOf(m *Machine, t *Type, at Ptr) {
	if t.Name == "Time" && t.Package == "time" {
		UseTime(m, at)
	}
}

func UseTime(m *Machine, at Ptr) { UseReading(m, *(*uint64)(m.Read(at, 8, 0))) }
