// Package exhaustive is the strategy that sees every state: breadth first, on all threads.
package exhaustive

import (
	"fmt"
	"go2pins/search"
	"go2pins/search/cycles"
)

// Explorer starts its exploration again whenever that rests on less than has been learned.
type Explorer struct {
	s *search.Search
	x *exploration
	// transitions counts those of all explorations.
	transitions int64
	// analysed is the number of states after which cycles are next examined.
	analysed int64
	// enough is the number of transitions after which it ends, once nothing but further kinds can be found.
	enough            int64
	starts            int
	isOver, exhausted bool
	onRound           func()
}

// afterthought is the number of transitions spent on further kinds and shorter counterexamples.
const afterthought = 60_000

// NewExplorer takes a function to call every few levels.
func New(s *search.Search, onRound func()) *Explorer {
	e := &Explorer{s: s, onRound: onRound}
	e.restart()
	return e
}

func (e *Explorer) restart() {
	if e.x != nil {
		e.x.release()
	}
	e.x, e.analysed, e.starts = newExploration(e.s, e.s.Snapshot()), 2_000, e.starts+1
	e.x.start()
}

func (e *Explorer) Spend(total int64) {
	for !e.isOver && e.transitions < total {
		for e.round() {
			e.restart()
		}
	}
}

// round expands some levels, and reports whether the exploration must start again.
func (e *Explorer) round() (again bool) {
	s, x := e.s, e.x
	before := x.transitions
	more := x.expandLevel()
	// What follows costs more than a narrow level does.
	for more && !x.isCutShort && x.transitions < before+min(before/8, 2_000) {
		more = x.expandLevel()
	}
	e.transitions += x.transitions - before
	x.examineEdges()
	e.onRound()
	if x.outdatedAt < 0 && x.options.Knowledge.Clone().Merge(s.Options.Knowledge) {
		x.outdatedAt = x.transitions
	}
	outdated := x.outdatedAt >= 0
	over := !more || s.IsStopped() || x.isFull || e.enough != 0 && e.transitions > e.enough
	if outdated && !s.IsStopped() && (!more || x.transitions > 2*x.outdatedAt+2_000) {
		return true
	}
	if over || x.states > e.analysed {
		if e.analysed = 8 * x.states; over {
			x.releaseStates()
		}
		// A graph that rests on too little knowledge may skip the very state that satisfies a formula.
		explored := cycles.Explored{Graph: x.g, Options: x.options, States: x.states, Nodes: x.numbered.Load() + 1, Bytes: x.bytes(), Formulae: !outdated, IsCutShort: x.isCutShort}
		if explored.Examine(s) {
			return true
		}
		x.isCutShort = explored.IsCutShort
	}
	if e.enough == 0 && s.IsDecided() {
		e.enough = e.transitions + afterthought
	}
	e.isOver, e.exhausted = over, !more && !outdated && !x.isCutShort
	return false
}

func (e *Explorer) Steps() int64 { return e.transitions }

func (e *Explorer) Coverage() string {
	if e.x.depth < 2 {
		return ""
	}
	return fmt.Sprintf("the first %d steps of every schedule", e.x.depth)
}

func (e *Explorer) IsOver() bool { return e.isOver }

// IsWindingDown reports that all is decided, and that it only looks for further kinds and shorter counterexamples.
func (e *Explorer) IsWindingDown() bool { return e.enough != 0 }

// HasSeenAll reports that every state has been explored and examined.
func (e *Explorer) HasSeenAll() bool { return e.exhausted }

// IsFull reports that it has reached the memory limit.
func (e *Explorer) IsFull() bool { return e.x.isFull }

// Starts counts the explorations, of which the last has these numbers of levels, states and transitions.
func (e *Explorer) Starts() int                       { return e.starts }
func (e *Explorer) Depth() int                        { return e.x.depth }
func (e *Explorer) Size() (states, transitions int64) { return e.x.states, e.x.transitions }

func (e *Explorer) Bytes() int64 { return e.x.bytes() }

// Release frees its memory, once it is over.
func (e *Explorer) Release() { e.x.release() }
