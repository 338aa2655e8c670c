// Package ltsmin lets LTSmin explore a model. It has two halves, which talk through files in the folder of a round:
// the plugin, of which each of LTSmin's workers loads one, and the driver, which is the model's own program. The driver
// decides what each round looks for, and turns what was found into counterexamples. src/backends/ltsmin.ts starts both.
//
// Only plugin.go and plugin.c need cgo, and they are built only with the tag pins.
package ltsmin

import (
	"encoding/json"
	"go2pins/command"
	"go2pins/machine"
	"go2pins/search"
	"go2pins/wire"
	"os"
)

// The files of a round. Those of a worker start with its own name.
const (
	jobFile = "job.json"
	// stopFile makes every worker wind down.
	stopFile = "stop"
	// A worker has a progress file from its start, and a report once LTSmin has ended in good order.
	progressSuffix = ".progress"
	reportSuffix   = ".report"
	journalSuffix  = ".journal"
)

// question says which state space a round explores.
type question string

const (
	// builtIn is the model itself. A violation of a sought kind leads to the goal.
	builtIn question = "built-in"
	// formula is the product of the model, an automaton and weak fairness.
	formula question = "formula"
	// depth is the model with the number of steps so far, which is finite just if no run is endless.
	depth question = "depth"
)

type job struct {
	Request   *wire.Request
	Terms     Terms
	Question  question
	Sought    []wire.Kind
	Automaton int
	// Depth is the number of steps after which a run must have repeated a state.
	Depth int32
	// Limit is the number of transitions after which a worker winds down, or 0.
	Limit   int64
	Seconds float64
}

// cut is a clause that says why a worker has stopped giving successors.
type cut string

const (
	byPeer     cut = "the search was stopped"
	byLimit    cut = "the search ended early"
	byLearning cut = "the search had to start again"
	byTime     cut = "the time was up"
	byMemory   cut = "the memory limit was reached"
)

type report struct {
	search.Lessons
	States, Transitions int64
	Cut                 cut
	// Dropped says that the cut has cost a state its successors.
	Dropped bool
	// Goal says that the worker has offered a step to the goal; Deadlines, that the clock mattered in some state.
	Goal, Deadlines bool
	// Overflowed says that the journal was given up, because no graph of that size fits in memory.
	Overflowed bool
}

var newModel func() *machine.Model

// Register is called by a generated module while it is initialised, whether it is built as a program or as a plugin.
func Register(model func() *machine.Model) {
	newModel, command.Commands["ltsmin"] = model, drive
}

func writeJSON(file string, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return os.WriteFile(file, data, 0o666)
}

func readJSON(file string, value any) error {
	data, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, value)
}
