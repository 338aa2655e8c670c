// Package launcher is the main function of go2pins-mc. Formulae are read and reports are written by the copy of go2pins
// that lies beside it, so it hands its arguments to that, which starts it again as the engine.
package launcher

import (
	"errors"
	"fmt"
	"go2pins/command"
	"go2pins/expression"
	"go2pins/machine"
	"go2pins/wire"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
)

// These are as in src/go2pins/output.
const (
	frontName = "go2pins.mjs"
	// engineVariable asks for the engine. It holds the atoms to add to those that are compiled in.
	engineVariable = "GO2PINS_ENGINE"
	refusedAtom    = 4
)

// Main takes the path of a Node.js for the case that there is none on PATH.
func Main(model func() *machine.Model, node string) {
	if order := os.Getenv(engineVariable); order != "" {
		command.Commands["atoms"] = func(*machine.Model, []string) int { return 0 }
		command.Main(withAtoms(model(), order))
	}
	err := startFront(node)
	if exit := (*exec.ExitError)(nil); errors.As(err, &exit) {
		os.Exit(exit.ExitCode())
	} else if err != nil {
		fail(err)
	}
}

func fail(err error) {
	fmt.Fprintln(os.Stderr, "go2pins-mc:", err)
	os.Exit(2)
}

func withAtoms(model *machine.Model, order string) *machine.Model {
	var added wire.AddedAtoms
	if err := wire.NewReader(strings.NewReader(order)).Read(&added); err != nil {
		fail(fmt.Errorf("%s: %w", engineVariable, err))
	}
	for _, text := range added.Atoms {
		if !expression.Add(model, added, text) {
			fmt.Println(text)
			os.Exit(refusedAtom)
		}
	}
	return model
}

func startFront(node string) error {
	self, err := os.Executable()
	if err == nil {
		self, err = filepath.EvalSymlinks(self)
	}
	if err != nil {
		return err
	}
	front := filepath.Join(filepath.Dir(self), frontName)
	if _, err := os.Stat(front); err != nil {
		return fmt.Errorf("%s is missing. Keep go2pins-mc in the folder that go2pins wrote, or link to it", front)
	}
	if found, err := exec.LookPath("node"); err == nil {
		node = found
	} else if _, err := os.Stat(node); err != nil {
		return errors.New("it needs Node.js 20 or later on PATH")
	}
	args := append([]string{node, front, "go2pins-mc", self}, os.Args[1:]...)
	// Windows cannot replace a process. Ctrl-C reaches the child there too, which reports what it knows.
	_ = syscall.Exec(node, args, os.Environ())
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	child := exec.Command(node, args[1:]...)
	child.Stdin, child.Stdout, child.Stderr = os.Stdin, os.Stdout, os.Stderr
	return child.Run()
}
