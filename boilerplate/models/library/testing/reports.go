package testing

import (
	"fmt"
	"io"
	"strconv"

	"go2pins/models/sched"
	"go2pins/models/support"
)

// log keeps nothing. The text has been made all the same, since that reads the arguments and calls their methods.
func (c *common) log(text string) {
	if c.lock(); c.isOver() {
		panic("Log in goroutine after " + c.name + " has completed: " + text)
	}
}

// isOver reports that neither the test nor an ancestor is left to take its output.
func (c *common) isOver() bool {
	for c.done && c.parent != nil {
		c = c.parent
	}
	return c.done
}

// fail must follow lock. Only the first failure of a test is reported.
func (c *common) fail(text string) {
	if c.done {
		panic("Fail in goroutine after " + c.name + " has completed")
	}
	if c.parent != nil && c.parent.name != "" && (c.parent.parent != nil || c.parent.name != c.name) {
		text = c.name + ": " + text
	}
	if !c.failed && c.name != "" && !c.isCompanion {
		sched.Spill()
		support.BeforeFailing()
		sched.Fail(text)
	}
	for ; c != nil; c = c.parent {
		c.failed = true
	}
}

func (c *common) report(text string) {
	c.lock()
	c.fail(text)
}

func (c *common) leave() {
	c.finished = true
	support.Goexit()
}

func (c *common) Name() string { return c.name }

// Helper takes the test's mutex in Go. That orders nothing that another schedule would not leave unordered.
func (c *common) Helper() {}

func (c *common) Attr(key, value string) {
	for _, char := range key {
		if isSpace(char) {
			c.report("disallowed whitespace in attribute key " + strconv.Quote(key))
			return
		}
	}
	for _, char := range value {
		if char == '\r' || char == '\n' {
			c.report("disallowed newline in attribute value " + strconv.Quote(value))
			return
		}
	}
}

// isSpace is unicode.IsSpace, whose package every check would otherwise have to load.
func isSpace(char rune) bool {
	switch char {
	case ' ', 0x85, 0xa0, 0x1680, 0x2028, 0x2029, 0x202f, 0x205f, 0x3000:
		return true
	}
	return '\t' <= char && char <= '\r' || 0x2000 <= char && char <= 0x200a
}

func (c *common) Fail()                             { c.report("") }
func (c *common) FailNow()                          { c.report(""); c.leave() }
func (c *common) Failed() bool                      { c.lock(); return c.failed }
func (c *common) Log(args ...any)                   { c.log(fmt.Sprintln(args...)) }
func (c *common) Logf(format string, args ...any)   { c.log(fmt.Sprintf(format, args...)) }
func (c *common) Error(args ...any)                 { c.report(fmt.Sprintln(args...)) }
func (c *common) Errorf(format string, args ...any) { c.report(fmt.Sprintf(format, args...)) }
func (c *common) Fatal(args ...any)                 { c.Error(args...); c.leave() }
func (c *common) Fatalf(format string, args ...any) { c.Errorf(format, args...); c.leave() }
func (c *common) Skip(args ...any)                  { c.skip(fmt.Sprintln(args...)) }
func (c *common) Skipf(format string, args ...any)  { c.skip(fmt.Sprintf(format, args...)) }
func (c *common) Skipped() bool                     { c.lock(); return c.skipped }

func (c *common) skip(reason string) {
	c.log(reason)
	c.skipFor(reason)
}

func (c *common) SkipNow() {
	c.lock()
	c.skipFor("")
}

// skipFor must follow lock.
func (c *common) skipFor(reason string) {
	if c.name != "" {
		sched.Assume(c.name + " skips itself")
	}
	if c.parent == nil && c.name != "" {
		sched.NoteSkip(reason)
	}
	c.skipped = true
	c.leave()
}

type output struct{ test *common }

func (o output) Write(data []byte) (int, error) {
	text := string(data)
	if o.test.lock(); o.test.isOver() {
		panic("Write called after " + o.test.name + " has completed")
	}
	return len(text), nil
}

func (c *common) Output() io.Writer {
	if c.lock(); c.isOver() {
		panic("Output called after " + c.name + " has completed")
	}
	return output{c}
}
