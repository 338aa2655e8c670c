// Package audit checks the machinery that makes the built-in search quick: components, their incremental fingerprints, and
// taken from the cache steps. It walks a model's states with a machine.Cursor and, beside it, with a machine that loads, runs and
// saves each state whole, and reports the first difference. Only tests link it into a model.
package audit

import (
	"fmt"
	"go2pins/collapse"
	"go2pins/command"
	"go2pins/fingerprint"
	"go2pins/machine"
	"go2pins/search"
	"go2pins/search/portfolio"
	"go2pins/wire"
	"maps"
	"os"
	"slices"
)

func init() { command.Commands["audit"] = audit }

// mostEffort bounds a walk, in words of the states that it compares.
const mostEffort = 5_000_000

// audit answers like a search. A difference is given as the reason why that is incomplete, and the number of steps
// that were taken from the cache as its states.
func audit(model *machine.Model, _ []string) int {
	var request wire.Request
	if err := wire.NewReader(os.Stdin).Read(&request); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 2
	}
	s := search.New(model, &request)
	options := s.Options
	portfolio.Run(s, nil)
	options.Knowledge, options.Stop = s.Options.Knowledge, nil
	response := wire.Response{Accepted: make([]*wire.Violation, len(request.Automata))}
	for _, options.Symmetric = range slices.Compact([]bool{options.Symmetric, false}) {
		w := newWalk(s.Image, options)
		if err := w.run(); err != nil {
			response.Incomplete = &wire.Incomplete{Reason: wire.ReasonUnsupported, Detail: err.Error()}
		}
		response.Transitions += w.transitions
		response.States += w.transitions - w.cursor.Executed
	}
	wire.Write(os.Stdout, wire.Message{Response: &response})
	return 0
}

type layout map[collapse.Place]collapse.ComponentID

// state is one state in both forms.
type state struct {
	layout
	saved []uint64
}

type walk struct {
	cursor *collapse.Cursor
	at     layout
	plain  *machine.Machine
	queue  []state
	// These two pair the fingerprints of the two forms.
	savedOf, printOf map[fingerprint.Fingerprint]fingerprint.Fingerprint
	notes            map[string]uint32
	transitions      int64
	effort           int
}

func newWalk(image *machine.Image, options machine.Options) *walk {
	cursor, initial := collapse.NewStore().NewCursor(image, options)
	w := &walk{cursor: cursor, at: layout{}, plain: image.New(options), notes: map[string]uint32{}}
	w.savedOf, w.printOf = map[fingerprint.Fingerprint]fingerprint.Fingerprint{}, map[fingerprint.Fingerprint]fingerprint.Fingerprint{}
	w.meet(cursor.PrintAfter(initial), initial, image.Initial)
	return w
}

// run takes turns at both ends of the queue, so that it sees the siblings that share steps and also the ends of runs.
func (w *walk) run() error {
	for turn := 0; len(w.queue) > 0 && w.effort < mostEffort; turn++ {
		next := w.queue[0]
		if last := len(w.queue) - 1; turn%2 == 0 {
			w.queue = w.queue[1:]
		} else {
			next, w.queue = w.queue[last], w.queue[:last]
		}
		if err := w.expand(next); err != nil {
			return fmt.Errorf("after %d transitions, %w", w.transitions, err)
		}
	}
	return nil
}

func (w *walk) moveTo(target layout) {
	var edits []collapse.Edit
	all := maps.Clone(w.at)
	maps.Copy(all, target)
	for _, place := range slices.Sorted(maps.Keys(all)) {
		if w.at[place] != target[place] {
			edits = append(edits, collapse.Edit{Place: place, Component: target[place]})
		}
	}
	w.cursor.Apply(edits)
	w.at = target
}

func (w *walk) expand(s state) error {
	w.moveTo(s.layout)
	w.plain.Load(s.saved)
	moves := slices.Clone(w.plain.Moves())
	if w.cursor.M.Print() != w.plain.Print() {
		return fmt.Errorf("the parts are the state %x, not %x", w.cursor.M.Save(nil), w.plain.Save(nil))
	}
	if found := w.cursor.M.Moves(); !slices.Equal(found, moves) {
		return fmt.Errorf("the moves are %v, not %v", found, moves)
	}
	if w.plain.Observed && w.cursor.Observe(func() uint32 { return w.noteAtoms(w.cursor.M) }) != w.noteAtoms(w.plain) {
		return fmt.Errorf("the atoms have other values")
	}
	for _, move := range moves {
		w.transitions++
		outcome, edits := w.cursor.Step(move, func(_ machine.Move, e *machine.Ending) uint32 { return w.noteStep(w.cursor.M, e) }, nil)
		w.plain.Load(s.saved)
		ending := w.plain.Step(move)
		if w.effort += 50 + len(s.saved) + 64*int(w.plain.Effort); w.plain.Spun {
			w.effort += mostEffort / 20
		}
		if outcome.Note != w.noteStep(w.plain, ending) || outcome.Ends != (ending != nil) {
			return fmt.Errorf("the move %v runs other goroutines, or finds or ends otherwise", move)
		}
		if ending == nil && !w.meet(outcome.Print, edits, w.plain.Save(nil)) {
			return fmt.Errorf("the move %v leads to a state that is known in only one form, or as two different ones", move)
		}
	}
	return nil
}

// meet reports whether the two forms agree on which state this is.
func (w *walk) meet(print fingerprint.Fingerprint, edits []collapse.Edit, saved []uint64) bool {
	hash := fingerprint.Hash(saved)
	knownHash, hasPrint := w.savedOf[print]
	if _, hasHash := w.printOf[hash]; hasPrint || hasHash {
		return knownHash == hash
	}
	w.savedOf[print], w.printOf[hash] = hash, print
	next := maps.Clone(w.at)
	for _, edit := range edits {
		next[edit.Place] = edit.Component
	}
	w.queue = append(w.queue, state{next, saved})
	return true
}

func (w *walk) note(text string) uint32 {
	if _, ok := w.notes[text]; !ok {
		w.notes[text] = uint32(len(w.notes))
	}
	return w.notes[text]
}

func (w *walk) noteStep(m *machine.Machine, ending *machine.Ending) uint32 {
	text := fmt.Sprint(m.Ran, ending)
	for _, f := range m.Findings {
		text += fmt.Sprint(f.Race != nil, f.Message, f.Site)
	}
	return w.note(text)
}

func (w *walk) noteAtoms(m *machine.Machine) uint32 {
	text := ""
	for atom := range m.Atoms {
		text += fmt.Sprint(m.Evaluate(atom))
	}
	return w.note(text)
}
