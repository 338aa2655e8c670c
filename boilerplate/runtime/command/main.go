// Package command is the main function of a model's program, which go2pins starts once for each question.
package command

import (
	"fmt"
	"go2pins/machine"
	"go2pins/search"
	"go2pins/search/portfolio"
	"go2pins/wire"
	"io"
	"os"
	"runtime/debug"
)

// Commands are what a model's program can be asked to do, by its first argument. Each returns the exit code.
var Commands = map[string]func(*machine.Model, []string) int{"check": checkCommand, "run": runCommand, "try": tryCommand}

// Main is the main function of every generated model.
func Main(model *machine.Model) {
	debug.SetMaxStack(1 << 40)
	if len(os.Args) < 2 || Commands[os.Args[1]] == nil {
		fmt.Fprintln(os.Stderr, "This program is a model made by go2pins, which starts it.")
		os.Exit(2)
	}
	os.Exit(Commands[os.Args[1]](model, os.Args[2:]))
}

// checkCommand reads a request, and prints lines of progress and then the response. The end of its input stops it.
func checkCommand(model *machine.Model, _ []string) int {
	var request wire.Request
	if err := wire.NewReader(os.Stdin).Read(&request); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 2
	}
	debug.SetMemoryLimit(request.Bytes)
	s := search.New(model, &request)
	go func() {
		io.Copy(io.Discard, os.Stdin)
		s.Interrupt("the search was interrupted")
	}()
	response := portfolio.Run(s, func(p wire.Progress) { wire.Write(os.Stdout, wire.Message{Progress: &p}) })
	wire.Write(os.Stdout, wire.Message{Response: response})
	return 0
}
