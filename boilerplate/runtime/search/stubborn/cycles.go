package stubborn

import (
	"go2pins/graph"
	"go2pins/machine"
	"math"
	"math/bits"
)

// On a cycle, a future depends on itself. So a strongly connected component is searched in passes, each with the futures
// that the last one has left, until those no longer grow. Every cycle has a state whose set is full, so that no goroutine
// is put off for ever.
//
// An endless run may be a violation. The prover does not judge fairness: it retires unless the component is plainly
// harmless. If the full graph has a closed component in which a goroutine never runs, the reduced one has one within it; if
// it has a cycle on which the test runs, so has the reduced one.

// record is what is kept of a state. Its future is nil until it has been left once.
type record struct {
	future *stored
	// order numbers the visits, as in Tarjan's algorithm.
	order    int64
	standing standing
}

type standing uint8

const (
	// stale states have the future of an earlier pass, or none.
	stale standing = iota
	onStack
	// provisional ones wait for the first state of their component to be left.
	provisional
	final
)

// circuit is a visit's part in a component.
type circuit struct {
	label graph.Label
	// low is the earliest visit, not yet final, that an edge from here or below leads to.
	low int64
	// isTarget says that an edge has led back here, and isUnsettled that such an edge has taken too small a future.
	isTarget, isUnsettled bool
	// waiting is the length of the list of provisional states at the start of the visit.
	waiting, passes int
}

const noCycle = math.MaxInt64

const mostPasses = 8

// prospects say what some run without stalls does.
type prospects struct {
	// runs has a bit for each of the first 64 numbers whose goroutine runs, or whose clock ticks.
	runs uint64
	ends bool
}

func (p *prospects) noteRun(id int32) { p.runs |= 1 << id }

func (p *prospects) merge(other prospects) (isNew bool) {
	old := *p
	p.runs, p.ends = p.runs|other.runs, p.ends || other.ends
	return old != *p
}

func (p prospects) renumbered(old *numbering) prospects {
	if p.ends {
		return prospects{ends: true}
	}
	var moved prospects
	for rest := p.runs; rest != 0; rest &= rest - 1 {
		moved.noteRun(old.ofGoroutine(int32(bits.TrailingZeros64(rest))))
	}
	return moved
}

type pendingState struct {
	record *record
	label  graph.Label
}

// closeCycle is for an edge to a state that is not final.
func (p *Prover) closeCycle(v *visit, target *record) {
	p.stayInside(v, target.order)
	if target.standing != onStack {
		return
	}
	for i := len(p.stack) - 1; ; i-- {
		if first := p.stack[i]; first.record == target {
			if first.isTarget = true; !first.isFull {
				v.includeAll()
			}
			return
		}
	}
}

// stayInside is for an edge within a component.
func (p *Prover) stayInside(v *visit, low int64) {
	if v.low = min(v.low, low); v.label.Running && v.hasLeadRun {
		p.retire(endlessRun)
	}
}

// settle stores the future of a visit whose set is complete. It reports false if the visit must be made again.
func (p *Prover) settle(v *visit) bool {
	r := v.record
	if r.future != nil {
		p.bytes -= r.future.bytes()
	}
	if v.isTarget {
		v.isUnsettled = p.accumulate(v) || v.isUnsettled
	}
	r.future = v.future.stored()
	if p.bytes += r.future.bytes(); v.low == noCycle {
		r.standing = final
		return true
	}
	r.standing, p.pending = provisional, append(p.pending, pendingState{r, v.label})
	if v.low < r.order {
		return true
	}
	for _, s := range p.pending[v.waiting:] {
		if s.record.standing = final; v.isUnsettled {
			s.record.standing = stale
		} else if !p.isHarmless(s.label, s.record.future.prospects) {
			p.retire(endlessRun)
		}
	}
	if p.pending, v.low = p.pending[:v.waiting], noCycle; v.isUnsettled && v.passes == mostPasses {
		p.retire(endlessRun)
	}
	return !v.isUnsettled
}

// accumulate makes a visit's future cover that of the last pass, and reports whether it has more.
func (p *Prover) accumulate(v *visit) bool {
	old := v.record.future
	if old == nil {
		return true
	}
	found := v.future.stored()
	v.future.reset()
	p.sweep.load(old, new(numbering), 0)
	p.sweep.drain(&v.future, v.isPrivate)
	p.sweep.load(found, new(numbering), 0)
	return p.sweep.drain(&v.future, v.isPrivate)
}

// isHarmless reports that a state is in no closed component with a goroutine that is blocked for ever, or with
// goroutines that spin while the clock waits.
func (p *Prover) isHarmless(l graph.Label, ahead prospects) bool {
	if ahead.ends {
		return true
	}
	ticks := ahead.runs&(1<<machine.Clock) != 0
	return l.Accountable&^(ahead.runs>>1) == 0 && (ticks || !p.journal.HasUsedClock)
}
