package command

import (
	"bufio"
	"fmt"
	"go2pins/fingerprint"
	"go2pins/machine"
	"go2pins/search"
	"go2pins/search/portfolio"
	"go2pins/trace"
	"go2pins/wire"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
)

// mostDisplayed is far more states than Graphviz can lay out.
const mostDisplayed = 100_000

func init() { Commands["display"] = displayCommand }

// displayCommand reads a request, and prints the graph of states for Graphviz. Exit code 3 says that it is a part.
func displayCommand(model *machine.Model, _ []string) int {
	var request wire.DisplayRequest
	if err := wire.NewReader(os.Stdin).Read(&request); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 2
	}
	// The search learns where the steps fall. Its graph has no contents, so the states are then found again.
	request.Request.ExhaustOnly = true
	s := search.New(model, &request.Request)
	response := portfolio.Run(s, nil)
	out := bufio.NewWriter(os.Stdout)
	defer out.Flush()
	if whole := display(s, out, request.Variables); response.Incomplete != nil {
		fmt.Fprintf(os.Stderr, "go2pins-mc: this is a part of the graph (%s: %s).\n", response.Incomplete.Reason, response.Incomplete.Detail)
	} else if !whole {
		fmt.Fprintf(os.Stderr, "go2pins-mc: these are the first %d of %d states.\n", mostDisplayed, response.States)
	} else {
		return 0
	}
	return 3
}

// display reports whether it has written every state.
func display(s *search.Search, out io.Writer, variables map[string]int) bool {
	m := s.Image.New(s.Options)
	numbers := map[fingerprint.Fingerprint]int{fingerprint.Hash(s.Image.Initial): 0}
	queue := [][]uint64{s.Image.Initial}
	fmt.Fprintln(out, "digraph states {\n  node [shape=box];\n  start [shape=point];\n  start -> s0;")
	for n := 0; len(queue) > 0 && n < mostDisplayed; n++ {
		state := queue[0]
		queue = queue[1:]
		m.Load(state)
		moves := s.MovesIn(m, nil)
		fmt.Fprintf(out, "  s%d [label=%s];\n", n, dotLabel(describe(s, m, variables)...))
		for i, move := range moves {
			m.Load(state)
			mover := moverOf(m, move)
			if ending := m.Step(move); ending != nil {
				text := trace.FirstLine(ending.Message)
				if ending.Kind == machine.Exit {
					text = fmt.Sprint("exit ", ending.Code)
				}
				fmt.Fprintf(out, "  end%d_%d [shape=plaintext, label=%s];\n  s%[1]d -> end%[1]d_%[2]d [label=%[4]s];\n", n, i, dotLabel(text), mover)
				continue
			}
			next := m.Save(nil)
			number, known := numbers[fingerprint.Hash(next)]
			if !known {
				number = len(numbers)
				numbers[fingerprint.Hash(next)], queue = number, append(queue, next)
			}
			fmt.Fprintf(out, "  s%d -> s%d [label=%s];\n", n, number, mover)
		}
	}
	fmt.Fprintln(out, "}")
	return len(queue) == 0
}

// describe lists the variables, and the atoms that are true. It leaves the machine in no particular state.
func describe(s *search.Search, m *machine.Machine, variables map[string]int) (lines []string) {
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		lines = append(lines, name+" = "+trace.DescribeGlobal(m, variables[name]))
	}
	for _, atom := range s.UsedAtoms() {
		if value, _ := m.Evaluate(atom); value {
			lines = append(lines, "["+s.AtomTexts[atom]+"]")
		}
	}
	return lines
}

func moverOf(m *machine.Machine, move machine.Move) string {
	if move.Slot < 0 {
		return dotLabel("time passes")
	}
	text := fmt.Sprintf("g%d", move.Slot+1)
	if at := m.Where(int(move.Slot)); at != nil {
		text += fmt.Sprintf(" %s:%d", at.File, at.Line)
	}
	return dotLabel(text)
}

func dotLabel(lines ...string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\r", "").Replace(strings.Join(lines, "\n")) + `"`
}
