package exhaustive

import (
	"go2pins/collapse"
	"go2pins/fingerprint"
	"go2pins/graph"
	"go2pins/machine"
	"go2pins/search"
)

// worker is one thread of an exploration. It works out the successors of a batch of states before it looks any up, so
// that the table's memory arrives meanwhile.
type worker struct {
	x         *exploration
	describer search.Describer
	cursor    *collapse.Cursor
	in        unpacker
	out       packer

	// The batch: its states, their successors, and the edits of both in the order in which they were made.
	batch      []batched
	successors []successor
	edits      []collapse.Edit

	// The numbers from fresh to last are this worker's to give, and it may take credit more.
	fresh, last graph.Node
	credit      int
	// carried is the component of the packer's bytes that the exploration knows of.
	carried             int64
	states, transitions int64
	writer              graph.Writer
	lastLabel           graph.Label
	lastLabelNumber     uint32
	// valuations are the values of the atoms that it has seen, and valuationNumbers their indexes.
	valuations       []string
	valuationNumbers map[string]uint32
	_                [64]byte
}

type batched struct {
	n     graph.Node
	label uint32
	// These are where the state's own edits and its successors end.
	edits, successors int
}

type successor struct {
	collapse.Outcome
	edits int
}

const (
	batchSize   = 48
	numberBatch = 64
)

func newWorker(x *exploration) (*worker, []collapse.Edit) {
	cursor, initial := x.store.NewCursor(x.s.Image, x.options)
	return &worker{
		x:                x,
		describer:        search.NewDescriber(x.s, cursor.M),
		cursor:           cursor,
		writer:           x.g.NewWriter(),
		valuationNumbers: map[string]uint32{},
	}, initial
}

// work expands states until the level has no more, or the exploration needs a pause.
func (w *worker) work() {
	x := w.x
	for !x.pausing.Load() && w.settle() && !x.options.Stop.Load() {
		if w.in.isEmpty() {
			p := x.take()
			if w.in = unpack(p); p == nil {
				return
			}
			n, whole := w.in.state(w.edits)
			w.edits = w.out.towards(whole)
			w.expand(n, w.edits)
		}
		for !w.in.isEmpty() && len(w.successors)+len(w.batch) < batchSize && !x.pausing.Load() {
			start := len(w.edits)
			var n graph.Node
			n, w.edits = w.in.state(w.edits)
			w.expand(n, w.edits[start:])
		}
	}
}

// expand adds to the batch the state to which edits lead.
func (w *worker) expand(n graph.Node, edits []collapse.Edit) {
	w.cursor.Apply(edits)
	l := w.describer.Enter()
	if w.describer.HasAtoms() {
		number := w.cursor.Observe(w.valuation)
		l.Atoms = w.valuations[number]
	}
	if l != w.lastLabel {
		w.lastLabel, w.lastLabelNumber = l, w.writer.LabelNumber(l)
	}
	w.batch = append(w.batch, batched{n, w.lastLabelNumber, len(w.edits), len(w.successors) + len(w.describer.Moves())})
	executed := w.cursor.Executed
	for _, move := range w.describer.Moves() {
		var outcome collapse.Outcome
		outcome, w.edits = w.cursor.Step(move, w.kindNumber, w.edits)
		w.x.g.Expect(outcome.Print)
		w.successors = append(w.successors, successor{outcome, len(w.edits)})
	}
	if executed != w.cursor.Executed {
		w.x.watchMemory()
	}
}

func (w *worker) valuation() uint32 {
	values := w.describer.Evaluate()
	number, ok := w.valuationNumbers[values]
	if !ok {
		number, w.valuations = uint32(len(w.valuations)), append(w.valuations, values)
		w.valuationNumbers[values] = number
	}
	return number
}

func (w *worker) kindNumber(move machine.Move, ending *machine.Ending) uint32 {
	return w.writer.KindNumber(w.describer.KindOf(move, ending))
}

// settle enters the batch in the graph. It reports false, having done nothing, if the table must grow first.
func (w *worker) settle() bool {
	x := w.x
	if len(w.batch) == 0 {
		return true
	}
	if !x.reserve(w, len(w.successors)) {
		return false
	}
	at, first := 0, 0
	for _, state := range w.batch {
		w.out.follow(w.edits[at:state.edits])
		at = state.edits
		w.writer.Begin(state.n, state.label, state.successors-first)
		for i := range w.successors[first:state.successors] {
			next := &w.successors[first+i]
			if w.writer.AddKind(next.Note); !next.Ends {
				w.writer.AddTarget(w.add(next.Print, w.edits[at:next.edits]))
			}
			at = next.edits
		}
		x.g.Store(&w.writer)
		first = state.successors
	}
	if w.carried != w.out.bytes {
		x.carried.Add(w.out.bytes - w.carried)
		w.carried = w.out.bytes
		x.watchMemory()
	}
	w.transitions += int64(len(w.successors))
	w.batch, w.successors, w.edits = w.batch[:0], w.successors[:0], w.edits[:0]
	return true
}

// add returns the node of the state to which edits lead from the packer's parent.
func (w *worker) add(print fingerprint.Fingerprint, edits []collapse.Edit) graph.Node {
	if w.fresh == w.last {
		w.last = graph.Node(w.x.numbered.Add(numberBatch))
		w.fresh, w.credit = w.last-numberBatch, w.credit-numberBatch
	}
	n := w.x.g.Insert(print, w.fresh)
	if n == w.fresh {
		w.fresh++
		w.states++
		w.out.add(n, edits)
	}
	return n
}
