package sched

// captured is what an example has written to standard output so far, or nil if none is running.
var captured *string

//go2pins:native native/process.Print leaf
func write(descriptor int, text string) { panic(native) }

// Print writes to standard output (1) or standard error (2).
func Print(descriptor int, text string) {
	if descriptor == 1 && captured != nil {
		if Yield(); captured != nil {
			*captured += text
		}
	}
	write(descriptor, text)
}

// Capture makes standard output a part of the state, and each write to it a step, until EndCapture.
func Capture() { captured = new(string) }

func EndCapture() (text string) {
	Yield()
	text, captured = *captured, nil
	return text
}
