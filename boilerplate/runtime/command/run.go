package command

import (
	"bufio"
	"fmt"
	"go2pins/machine"
	"go2pins/search"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
)

// flushing keeps what is written to the two streams in order.
type flushing struct {
	first *bufio.Writer
	io.Writer
}

func (f flushing) Write(data []byte) (int, error) {
	f.first.Flush()
	return f.Writer.Write(data)
}

const (
	// timeSlice is the number of steps for which a goroutine may keep running.
	timeSlice = 200
	// stepNanoseconds is about what a step takes in real Go, so that a deadline passes while others are busy.
	stepNanoseconds = 200
)

// runCommand runs one fair schedule of main, as Go might. What is not modelled gives exit code 3.
func runCommand(model *machine.Model, args []string) int {
	stdout := bufio.NewWriter(os.Stdout)
	defer stdout.Flush()
	stderr := flushing{stdout, os.Stderr}
	options := machine.Options{Single: true, Args: args, Environment: inherited(), Stdout: stdout, Stderr: stderr, Bytes: 8 << 30}
	ending := Play(machine.Boot(model, "main", options).New(options), func() bool { stdout.Flush(); return true })
	if ending == nil {
		fmt.Fprintln(stderr, "fatal error: all goroutines are asleep - deadlock!")
		return 2
	}
	return reportEnding(stderr, model, ending)
}

// Play gives each goroutine its turn until the run ends. It returns nil if nothing can move, if a test has returned, or
// if goesOn, which it calls between turns, says no.
func Play(m *machine.Machine, goesOn func() bool) *machine.Ending {
	random := rand.New(rand.NewPCG(1, 2))
	var tidy search.Tidier
	slot, slice, busy := 0, 0, int64(0)
	for {
		var moves []machine.Move
		if slice++; slice > timeSlice {
			if slot, slice = slot+1, 0; !goesOn() {
				return nil
			}
		}
		for tried := 0; tried < m.Slots() && len(moves) == 0; tried++ {
			if slot %= m.Slots(); len(m.MovesOf(slot)) == 0 {
				slot++
			} else {
				moves = m.MovesOf(slot)
			}
		}
		if len(moves) == 0 {
			moves, busy = m.Moves(), 0
		} else if busy++; busy%1024 == 0 && m.HasDeadline() && m.NextDeadline() <= busy*stepNanoseconds {
			moves, busy = []machine.Move{{Slot: machine.Wait}}, 0
		}
		if len(moves) == 0 || m.IsTest() && m.Returned() {
			return nil
		}
		if ending := m.Step(moves[random.IntN(len(moves))]); ending != nil {
			return ending
		}
		tidy.After(m)
	}
}

func reportEnding(stderr io.Writer, model *machine.Model, ending *machine.Ending) int {
	place := ""
	if at := model.Locate(ending.Site); at != nil {
		place = fmt.Sprintf("%s:%d", at.File, at.Line)
	}
	switch ending.Kind {
	case machine.Exit:
		return int(ending.Code)
	case machine.Panic:
		fmt.Fprintf(stderr, "%s\n\n\t%s\n", ending.Message, place)
		return 2
	case machine.Unsupported, machine.UnsupportedCall:
		fmt.Fprintf(stderr, "%s: unsupported: the program reaches %s, which is not modelled. To stub it, see docs/modelling.md.\n", place, ending.Message)
	default:
		fmt.Fprintf(stderr, "%s: inconclusive: the program reaches %s.\n", place, ending.Message)
	}
	return 3
}

// inherited leaves out what go2pins tells the model, and the place of temporary files, which is the real system's.
func inherited() []string {
	return slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "GO2PINS_") || strings.HasPrefix(v, "TMPDIR=") })
}
