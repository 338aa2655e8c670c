// Package engine is the built-in back end. It samples schedules to find bugs soon, builds the graph of all states to
// prove that there are none, and replays whatever it reports. It knows nothing of Go's semantics: package machine does.
package engine

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"runtime/debug"

	"go2pins/machine"
)

// Request and Response mirror src/backends/protocol.ts, which documents them.
type Request struct {
	Entry       string
	Args        []string
	Checks      []Kind
	Automata    []*Automaton
	AtomTexts   []string
	Fairness    bool
	Reductions  bool
	ExhaustOnly bool
	Stalls      int
	Threads     int
	Seconds     float64
	Bytes       int64
}

type Response struct {
	Violations  []*Violation `json:"violations"`
	Accepted    []*Violation `json:"accepted"`
	Incomplete  *Incomplete  `json:"incomplete,omitempty"`
	Limited     bool         `json:"limited"`
	States      int64        `json:"states"`
	Transitions int64        `json:"transitions"`
	StoredBytes int64        `json:"storedBytes"`
	Assumptions []string     `json:"assumptions"`
	Notes       []string     `json:"notes"`
}

type Kind string

const (
	Deadlock    Kind = "deadlock"
	Leak        Kind = "leak"
	Panic       Kind = "panic"
	Race        Kind = "race"
	TestFailure Kind = "test-failure"
	Livelock    Kind = "livelock"
	Formula     Kind = "formula"
)

var builtInKinds = []Kind{Deadlock, Leak, Panic, Race, TestFailure, Livelock}

type Violation struct {
	Kind Kind `json:"kind"`
	// Detail is the message of a panic or of a test's failure.
	Detail     string            `json:"detail,omitempty"`
	Location   *machine.Location `json:"location,omitempty"`
	Trace      []machine.Step    `json:"trace"`
	LoopStart  *int              `json:"loopStart"`
	Goroutines []machine.Actor   `json:"goroutines"`
	Waiters    []machine.Doing   `json:"waiters,omitempty"`
	Accesses   []machine.Doing   `json:"accesses,omitempty"`
	Output     string            `json:"output,omitempty"`
}

type Incomplete struct {
	Reason   string            `json:"reason"`
	Detail   string            `json:"detail"`
	Location *machine.Location `json:"location,omitempty"`
}

type Progress struct {
	States int64 `json:"states"`
	Bytes  int64 `json:"bytes"`
}

// Commands are what a model's program can be asked to do, by its first argument. Each returns the exit code.
var Commands = map[string]func(*machine.Program, []string) int{"check": checkCommand, "run": runCommand}

// Main is the main function of every generated model.
func Main(program *machine.Program) {
	debug.SetMaxStack(1 << 40)
	if len(os.Args) < 2 || Commands[os.Args[1]] == nil {
		fmt.Fprintln(os.Stderr, "This program is a model made by go2pins, which starts it.")
		os.Exit(2)
	}
	os.Exit(Commands[os.Args[1]](program, os.Args[2:]))
}

// checkCommand reads a request, and prints lines of progress and then the response. The end of its input stops it.
func checkCommand(program *machine.Program, _ []string) int {
	var request Request
	if err := json.NewDecoder(os.Stdin).Decode(&request); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 2
	}
	debug.SetMemoryLimit(request.Bytes)
	out := json.NewEncoder(os.Stdout)
	s := NewSearch(program, &request)
	s.OnProgress = func(p Progress) { out.Encode(map[string]Progress{"progress": p}) }
	go func() {
		io.Copy(io.Discard, os.Stdin)
		s.Interrupt("the search was interrupted")
	}()
	out.Encode(map[string]*Response{"response": s.Run()})
	return 0
}
