package exhaustive

import (
	"go2pins/collapse"
	"go2pins/graph"
	"go2pins/machine"
	"go2pins/search"
	"runtime/debug"
	"sync/atomic"
)

// exploration builds the graph level by level, on all threads. Which thread finds a state first decides only its
// number, so nothing that is reported may depend on numbers.
type exploration struct {
	g       *graph.Graph
	s       *search.Search
	options machine.Options
	store   *collapse.Store
	workers []*worker
	// level holds the states to expand.
	level []chunk

	states, transitions           int64
	depth                         int
	isFull, isCutShort, isThrifty bool
	// outdatedAt is the number of transitions at which something new was learned, or -1.
	outdatedAt int64
	examined   map[search.Symptom]bool

	// The workers write these, so they have cache lines of their own.
	_ [64]byte
	// pausing asks the workers to pause, because memory is short or, with crowded, for the table to grow.
	pausing, crowded atomic.Bool
	_                [64]byte
	// taken counts the chunks of the level that have been taken, and carried the bytes of those that wait.
	taken, carried atomic.Int64
	// numbered counts the numbers that workers have taken, and promised also those that they may take.
	numbered, promised atomic.Int64
	_                  [64]byte
}

func newExploration(s *search.Search, options machine.Options) *exploration {
	x := &exploration{g: graph.New(), s: s, options: options, store: collapse.NewStore(), outdatedAt: -1, examined: map[search.Symptom]bool{}}
	x.numbered.Store(int64(graph.Root))
	x.promised.Store(int64(graph.Root))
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
	if x.isFull = !x.g.CanGrow(slots, x.s.Bytes*7/8-x.bytes()); !x.isFull {
		x.g.Grow(slots, len(x.workers))
	}
}

func (x *exploration) bytes() int64 {
	return x.g.Bytes() + x.carried.Load() + 2*x.store.Bytes()
}

// releaseStates frees all but the graph, once no further level is to be expanded.
func (x *exploration) releaseStates() {
	x.g.ReleaseTable()
	x.level, x.store = nil, collapse.NewStore()
}

// release frees the memory of an exploration that is over.
func (x *exploration) release() {
	x.releaseStates()
	x.g.Release()
	x.workers = nil
	x.beThrifty(false)
}

// expandLevel reports whether there is another level.
func (x *exploration) expandLevel() bool {
	for x.taken.Store(0); ; {
		if len(x.level) == 1 {
			x.workers[0].work()
		} else {
			graph.InParallel(len(x.workers), func(i int) { x.workers[i].work() })
		}
		if x.isFull = x.isOverLimit(); x.isFull || x.s.IsStopped() || !x.pausing.Swap(false) {
			break
		}
		if !x.crowded.Swap(false) {
			continue
		} else if x.g.Slots() < 1<<20 {
			x.grow(2 * x.g.Slots())
		} else {
			x.grow(x.g.Slots() * 5 / 4)
		}
		if x.isFull {
			break
		}
	}
	if x.isCutShort = x.isFull || x.s.IsStopped(); !x.isCutShort {
		x.depth++
	}
	x.collect()
	return len(x.level) > 0
}

func (x *exploration) isOverLimit() bool { return x.bytes() > x.s.Bytes*7/8 || !x.g.IsAddressable() }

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
		x.store.Exchange(x.componentsOfLevel)
	}
}

// beThrifty lets Go's heap grow by a quarter, and not double, between collections. That costs little where most steps are
// taken from the cache, since those make no garbage.
func (x *exploration) beThrifty(on bool) {
	if on && !x.isThrifty {
		debug.SetGCPercent(25)
	} else if !on && x.isThrifty {
		debug.SetGCPercent(100)
	}
	x.isThrifty = on
}

func (x *exploration) componentsOfLevel(keep func(collapse.ComponentID)) {
	var edits []collapse.Edit
	for _, p := range x.level {
		for in := unpack(p); !in.isEmpty(); {
			_, edits = in.state(edits[:0])
			for _, edit := range edits {
				keep(edit.Component)
			}
		}
	}
}

// take returns the next chunk of the level, or nil.
func (x *exploration) take() chunk {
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
	if int(x.promised.Add(int64(more))) >= x.g.Capacity() {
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
