package engine

import (
	"runtime/debug"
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
	parts   *machine.Parts
	workers []*worker
	// level holds the states to expand.
	level []parcel

	states, transitions           int64
	peak                          int64
	depth                         int
	isFull, isCutShort, isThrifty bool
	// outdatedAt is the number of transitions at which something new was learned, or -1.
	outdatedAt int64
	examined   map[Kind]bool

	// The workers write these, so they have cache lines of their own.
	_ [64]byte
	// pausing asks the workers to pause, because memory is short or, with crowded, for the table to grow.
	pausing, crowded atomic.Bool
	_                [64]byte
	// taken counts the parcels of the level that have been taken, and carried the bytes of those that wait.
	taken, carried atomic.Int64
	// numbered counts the numbers that workers have taken, and promised also those that they may take.
	numbered, promised atomic.Int64
	_                  [64]byte
}

func newExploration(s *Search, options machine.Options) *exploration {
	x := &exploration{s: s, options: options, parts: machine.NewParts(), outdatedAt: -1, examined: map[Kind]bool{}}
	x.headNumbers = map[string]uint32{}
	x.labels.number(map[label]uint32{}, label{})
	x.grow(1 << 15) // large enough that no shard fills up before the whole does
	x.numbered.Store(int64(root))
	x.promised.Store(int64(root))
	return x
}

// start makes the workers, and the initial state the first level.
func (x *exploration) start() {
	for i := range max(x.s.Threads, 1) {
		w, initial := newWorker(x)
		if x.workers = append(x.workers, w); i == 0 {
			x.reserve(w, 1)
			w.add(w.cursor.PrintAfter(initial), initial)
		}
	}
	x.collect()
}

// grow makes room for more nodes, unless that would pass the memory limit.
func (x *exploration) grow(slots int) {
	if x.isFull = x.bytes()+int64(slots-x.table.slots)*20+int64(slots)*4 > x.s.Bytes*7/8 && len(x.starts) > 0 || slots > 1<<31; !x.isFull {
		x.table.grow(slots, max(len(x.workers), 1))
		x.growStarts(slots * 13 / 16)
	}
}

func (x *exploration) bytes() int64 {
	return int64(x.table.slots*16+len(x.starts)*4) + x.blockBytes.Load() + x.carried.Load() + 2*x.parts.Bytes()
}

// releaseStates frees all but the graph, once no further level is to be expanded.
func (x *exploration) releaseStates() {
	x.table.release()
	x.level, x.parts = nil, machine.NewParts()
}

// release frees the memory of an exploration that is over.
func (x *exploration) release() {
	x.releaseStates()
	x.graph.release()
	x.workers = nil
	x.beThrifty(false)
}

// expandLevel reports whether there is another level.
func (x *exploration) expandLevel() bool {
	for x.taken.Store(0); ; {
		if len(x.level) == 1 {
			x.workers[0].work()
		} else {
			inParallel(len(x.workers), func(i int) { x.workers[i].work() })
		}
		x.peak = max(x.peak, x.bytes())
		if x.isFull = x.isOverLimit(); x.isFull || x.s.isStopped() || !x.pausing.Swap(false) {
			break
		}
		if !x.crowded.Swap(false) {
			continue
		} else if x.table.slots < 1<<20 {
			x.grow(2 * x.table.slots)
		} else {
			x.grow(x.table.slots * 5 / 4)
		}
		if x.isFull {
			break
		}
	}
	if x.isCutShort = x.isFull || x.s.isStopped(); !x.isCutShort {
		x.depth++
	}
	x.collect()
	return len(x.level) > 0
}

func (x *exploration) isOverLimit() bool { return x.bytes() > x.s.Bytes*7/8 || !x.isAddressable() }

// inParallel runs work on so many threads, of which the caller's is one.
func inParallel(threads int, work func(thread int)) {
	var done sync.WaitGroup
	for i := 1; i < threads; i++ {
		done.Go(func() { work(i) })
	}
	work(0)
	done.Wait()
}

// collect makes what the workers have found the next level.
func (x *exploration) collect() {
	x.level, x.states, x.transitions = x.level[:0], 0, 0
	var executed int64
	for _, w := range x.workers {
		x.level = w.out.deliver(x.level)
		w.carried = w.out.bytes
		x.states, x.transitions = x.states+w.states, x.transitions+w.transitions
		executed += w.cursor.Executed
	}
	x.beThrifty(x.states > 500_000 && executed < x.transitions/8)
	var carried int64
	for _, p := range x.level {
		carried += int64(cap(p))
	}
	x.carried.Store(carried)
	if !x.isCutShort {
		x.parts.Exchange(x.partsOfLevel)
	}
}

// beThrifty lets Go's heap grow by a quarter, and not double, between collections. That costs little where most steps are
// recalled, since those make no garbage.
func (x *exploration) beThrifty(on bool) {
	if on && !x.isThrifty {
		debug.SetGCPercent(25)
	} else if !on && x.isThrifty {
		debug.SetGCPercent(100)
	}
	x.isThrifty = on
}

func (x *exploration) partsOfLevel(keep func(machine.PartID)) {
	var edits []machine.Edit
	for _, p := range x.level {
		for in := unpack(p); !in.isEmpty(); {
			_, edits = in.state(edits[:0])
			for _, edit := range edits {
				keep(edit.Part)
			}
		}
	}
}

// take returns the next parcel of the level, or nil.
func (x *exploration) take() parcel {
	i := x.taken.Add(1) - 1
	if i >= int64(len(x.level)) {
		return nil
	}
	p := x.level[i]
	x.level[i] = nil
	x.carried.Add(-int64(cap(p)))
	return p
}

// reserve reports whether a worker may number so many states. If not, it asks for the table to grow.
func (x *exploration) reserve(w *worker, states int) bool {
	if w.credit >= states+numberBatch {
		return true
	}
	more := states + 8*numberBatch
	if int(x.promised.Add(int64(more))) >= len(x.starts) {
		x.promised.Add(-int64(more))
		x.crowded.Store(true)
		x.pausing.Store(true)
		return false
	}
	w.credit += more
	return true
}

func (x *exploration) watchMemory() {
	if x.isOverLimit() {
		x.pausing.Store(true)
	}
}
