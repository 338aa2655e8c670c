package engine

import (
	"encoding/binary"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"

	"go2pins/machine"
)

// exploration builds the graph level by level, on all threads. Which thread finds a state first decides only its
// number, so nothing that is reported may depend on numbers.
type exploration struct {
	graph
	s       *Search
	options machine.Options
	table   table
	workers []*worker
	// level holds the states to expand.
	level    []parcel
	depot    depot
	taken    atomic.Int64
	numbered atomic.Int64
	// crowded asks the workers to pause while the table grows.
	crowded atomic.Bool

	states, transitions int64
	peak                int64
	depth               int
	isFull, isCutShort  bool
	// outdatedAt is the number of transitions at which something new was learned, or -1.
	outdatedAt int64
	examined   map[Kind]bool
}

type worker struct {
	x   *exploration
	m   *machine.Machine
	in  unpacker
	out packer
	// held is a state that had to wait for the table to grow.
	held                []uint64
	heldNode            node
	fresh, last         node
	states, transitions int64
	cursor              cursor
	moves               []machine.Move
	state               []uint64
	record, atoms       []byte
	labels              map[label]uint32
	kinds               map[edgeKind]uint32
	recentKinds         [64]struct {
		kind   edgeKind
		number uint32
	}
	sightings map[Kind]bool
	problems  map[machine.Ending]bool
	_         [64]byte
}

const numberBatch = 64

func newExploration(s *Search, options machine.Options) *exploration {
	x := &exploration{s: s, options: options, outdatedAt: -1, examined: map[Kind]bool{}}
	x.labels.number(map[label]uint32{}, label{})
	x.grow(1 << 16) // large enough that no shard fills up before the whole does
	x.numbered.Store(int64(root))
	for range max(s.Threads, 1) {
		x.workers = append(x.workers, &worker{
			x:         x,
			m:         s.Image.New(options),
			labels:    map[label]uint32{},
			kinds:     map[edgeKind]uint32{},
			sightings: map[Kind]bool{},
			problems:  map[machine.Ending]bool{},
		})
	}
	w := x.workers[0]
	w.add(s.Image.Initial)
	x.level, w.out.parcels = w.out.parcels, nil
	return x
}

// grow makes room for more nodes, unless that would pass the memory limit.
func (x *exploration) grow(slots int) {
	if x.isFull = x.bytes()+int64(slots-x.table.slots)*20+int64(slots)*6 > x.s.Bytes*3/4 && len(x.starts) > 0 || slots > 1<<31; !x.isFull {
		if slots > 1<<20 { // the heap is now mostly arrays without pointers, which cost a collection nothing
			debug.SetGCPercent(8)
		}
		x.table.grow(slots, max(len(x.workers), 1))
		starts := make([]uint32, slots*7/8)
		copy(starts, x.starts)
		x.starts = starts
	}
}

func (x *exploration) bytes() int64 {
	return int64(x.table.slots*16+len(x.starts)*4+len(x.blocks)*blockSize) + 8*x.depot.lent.Load()
}

// release frees the memory of an exploration that is over.
func (x *exploration) release() { x.graph.starts, x.blocks, x.table, x.level = nil, nil, table{}, nil }

// expandLevel reports whether there is another level.
func (x *exploration) expandLevel() bool {
	x.taken.Store(0)
	for {
		if len(x.level) == 1 {
			x.workers[0].work()
		} else {
			var done sync.WaitGroup
			for _, w := range x.workers {
				done.Go(w.work)
			}
			done.Wait()
		}
		x.peak = max(x.peak, x.bytes())
		x.isFull = x.bytes() > x.s.Bytes*3/4 || x.depot.lent.Load()*8 > x.s.Bytes/2
		if x.isFull || x.s.isStopped() || !x.crowded.Swap(false) {
			break
		}
		if x.table.slots < 1<<20 {
			x.grow(2 * x.table.slots)
		} else {
			x.grow(x.table.slots * 5 / 4)
		}
		if x.isFull {
			break
		}
	}
	x.level, x.states, x.transitions = x.level[:0], 0, 0
	for _, w := range x.workers {
		x.level, w.out.parcels = append(x.level, w.out.parcels...), w.out.parcels[:0]
		x.states, x.transitions = x.states+w.states, x.transitions+w.transitions
	}
	if x.isCutShort = x.isFull || x.s.isStopped(); !x.isCutShort {
		x.depth++
	}
	return len(x.level) > 0
}

func (w *worker) work() {
	x := w.x
	for !x.options.Stop.Load() {
		if w.held != nil && !w.expand(w.heldNode, w.held) {
			return
		}
		if w.held = nil; len(w.in.rest) == 0 {
			x.depot.takeBack(w.in.words)
			w.in.words = nil
			i := x.taken.Add(1) - 1
			if i >= int64(len(x.level)) {
				return
			}
			w.in.open(x.level[i])
			x.level[i] = parcel{}
			if x.depot.lent.Load()*8 > x.s.Bytes/2 {
				x.crowded.Store(true)
			}
		}
		w.heldNode, w.held = w.in.next()
	}
}

func (w *worker) add(state []uint64) node {
	if w.fresh == w.last {
		w.last = node(w.x.numbered.Add(numberBatch))
		w.fresh = w.last - numberBatch
	}
	n := w.x.table.insert(machine.Hash(state), w.fresh)
	if n != w.fresh {
		return n
	}
	w.fresh++
	w.states++
	w.out.add(&w.x.depot, n, state)
	return n
}

// MovesIn lists the moves of the current state, which has been saved as state, in the order of the edges.
func (s *Search) MovesIn(m *machine.Machine, state []uint64, buffer []machine.Move) []machine.Move {
	moves := append(buffer[:0], m.Moves()...)
	if len(s.waits) > 0 && s.waits[machine.Hash(state)] {
		moves = append(moves, machine.Move{Slot: machine.Wait, Partner: -1})
	}
	return moves
}

// expand reports false, having done nothing, if the table must grow first.
func (w *worker) expand(n node, state []uint64) bool {
	x, m := w.x, w.m
	m.Load(state)
	w.moves = x.s.MovesIn(m, state, w.moves)
	if x.crowded.Load() || int(x.numbered.Load())+len(x.workers)*(len(w.moves)+4*numberBatch) >= len(x.starts) {
		x.crowded.Store(true)
		return false
	}
	l := w.labelOf()
	loaded := true
	if len(m.Atoms) > 0 && m.Observed {
		l.atoms, loaded = w.evaluate(), false
	}
	w.record = binary.AppendUvarint(w.record[:0], uint64(x.labels.number(w.labels, l)))
	w.record = binary.AppendUvarint(w.record, uint64(len(w.moves)))
	for _, move := range w.moves {
		if !loaded {
			m.Reload(state)
		}
		loaded = false
		ending := m.Step(move)
		w.record = binary.AppendUvarint(w.record, uint64(w.kindOf(move, ending)))
		if ending == nil {
			w.state = m.Save(w.state)
			w.record = binary.AppendVarint(w.record, int64(int32(w.add(w.state)-n)))
		}
	}
	w.transitions += int64(len(w.moves))
	x.store(&w.cursor, n, w.record)
	return true
}

// labelOf describes the current state, whose moves are w.moves, apart from its atoms.
func (w *worker) labelOf() label {
	m := w.m
	l := label{accountable: m.Accountable(), returned: m.Returned(), hasDeadline: m.HasDeadline()}
	l.running = m.IsTest() && !l.returned
	if len(w.moves) == 0 && l.accountable != 0 {
		w.sightings[blockedKind(l.returned)] = true
	}
	if l.hasDeadline && m.CannotStall() && w.moves[0].Slot != machine.Tick {
		m.Assume(fmt.Sprintf("no run has more than %d stalls of the clock (see --stalls)", m.Stalls))
	}
	return l
}

// evaluate leaves the machine in no particular state.
func (w *worker) evaluate() string {
	w.atoms = append(w.atoms[:0], make([]byte, len(w.m.Atoms))...)
	for _, atom := range w.x.s.usedAtoms {
		value, problem := w.m.Evaluate(atom)
		if value {
			w.atoms[atom] = 1
		}
		if problem != nil && problem.Kind == machine.Panic {
			w.m.Assume(fmt.Sprintf("the atom %q is false where it would panic", w.x.s.AtomTexts[atom]))
		} else if problem != nil {
			w.problems[*problem], w.atoms[atom] = true, unknown
		}
	}
	return string(w.atoms)
}

func (w *worker) kindOf(move machine.Move, ending *machine.Ending) uint32 {
	k := edgeKind{ran: w.m.Ran, slot: move.Slot, ends: ending != nil}
	for _, slot := range [...]int32{move.Slot, move.Partner} {
		if slot >= 0 {
			k.movers |= 1 << min(slot, 63)
		}
	}
	if len(w.m.Findings) > 0 || ending != nil {
		kinds := kindsOf(w.m.Findings, ending)
		k.race, k.fails = slices.Contains(kinds, Race), slices.Contains(kinds, TestFailure)
		for _, kind := range kinds {
			w.sightings[kind] = true
		}
	}
	if ending != nil {
		if k.ending = ending.Kind; ending.Kind != machine.Exit && ending.Kind != machine.Panic {
			w.problems[*ending] = true
		}
	}
	recent := &w.recentKinds[(uint64(k.ran)*0x9e3779b97f4a7c15+uint64(k.slot)<<58)>>58]
	if recent.kind != k || k == (edgeKind{}) {
		recent.kind, recent.number = k, w.x.kinds.number(w.kinds, k)
	}
	return recent.number
}
