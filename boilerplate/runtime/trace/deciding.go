package trace

import (
	"slices"
	"strings"

	"go2pins/machine"
	"go2pins/wire"
)

// Which steps decide the outcome: a reader sees those first. It is a choice for the eye, and no proof.

// markLast marks the last few steps before end that are of interest.
func (r *Recorder) markLast(count, end int, matters func(index int, step *wire.Step) bool) {
	for i := min(end, len(r.told.Trace)) - 1; i >= 0 && count > 0; i-- {
		if step := &r.told.Trace[i]; matters(i, step) {
			step.Decides, count = true, count-1
		}
	}
}

// markLeadingTo marks the start of a goroutine and its last steps before end.
func (r *Recorder) markLeadingTo(id int32, count, end int) {
	r.markLast(count, end, func(_ int, step *wire.Step) bool {
		return step.Goroutine == id && step.Operation != wire.OperationUnlock
	})
	r.markLast(1, end, func(_ int, step *wire.Step) bool { return step.Operation == wire.OperationGo && step.Peer == id })
}

// markDeciding marks how a goroutine came to wait, and what last happened to that which it waits for.
func (r *Recorder) markDeciding(g *machine.Goroutine, holders []int32) {
	end := len(r.told.Trace)
	r.markLeadingTo(g.ID(), 1, end)
	for _, target := range r.m.Pending(g).Targets {
		if target.Object == 0 {
			continue
		}
		uses := r.uses[r.keyOf(target.Object)]
		if len(holders) == 0 {
			r.markLast(3, end, func(index int, _ *wire.Step) bool { return slices.Contains(uses, index) })
		}
		for _, holder := range holders {
			r.markLast(1, end, func(index int, step *wire.Step) bool { return step.Goroutine == holder && slices.Contains(uses, index) })
		}
	}
	r.markOf(1, wire.OperationExit)
	r.markChoices()
}

// markChoices marks the last places at which the run could have gone another way without another schedule.
func (r *Recorder) markChoices() {
	r.markOf(1, wire.OperationChoose)
	r.markLast(2, len(r.told.Trace), func(index int, _ *wire.Step) bool { return slices.Contains(r.tossed, index) })
}

func (r *Recorder) markOf(count int, operation wire.Operation) {
	r.markLast(count, len(r.told.Trace), func(_ int, step *wire.Step) bool { return step.Operation == operation })
}

// markEnd marks the last step, and what can have made this run differ from one that passes: the last choice, the last
// read that races with a write, and what others last did to the object that the failing goroutine used last.
func (r *Recorder) markEnd() {
	steps := r.told.Trace
	if len(steps) == 0 {
		return
	}
	last := steps[len(steps)-1]
	r.markLeadingTo(last.Goroutine, 2, len(steps))
	r.markChoices()
	r.markOf(1, wire.OperationClose)
	r.markLast(1, len(steps), func(_ int, read *wire.Step) bool {
		if read.Operation == wire.OperationRead {
			r.markLast(1, len(steps), func(_ int, write *wire.Step) bool { return write.Goroutine != read.Goroutine && writes(write, read) })
		}
		return read.Operation == wire.OperationRead
	})
	var latest []int
	own := -1
	for _, uses := range r.uses {
		isShared := slices.ContainsFunc(uses, func(i int) bool { return i < len(steps) && steps[i].Goroutine != last.Goroutine })
		for _, i := range uses {
			if isShared && i < len(steps) && steps[i].Goroutine == last.Goroutine && (i > own || i == own && slices.Compare(uses, latest) > 0) {
				own, latest = i, uses
			}
		}
	}
	r.markLast(2, len(steps), func(i int, step *wire.Step) bool {
		return step.Goroutine != last.Goroutine && (latest == nil || slices.Contains(latest, i))
	})
}

// writes guesses from the last part of their names that a step changes what another reads.
func writes(write, read *wire.Step) bool {
	return slices.ContainsFunc(write.Changes, func(c wire.Change) bool {
		return strings.HasSuffix(read.Action, c.Name[strings.LastIndexByte(c.Name, '.')+1:])
	})
}

// used notes that the last step was on an object.
func (r *Recorder) used(p machine.Ptr) {
	if p != 0 {
		key := r.keyOf(p)
		uses := append(r.uses[key], len(r.told.Trace)-1)
		r.uses[key] = uses[max(len(uses)-32, 0):]
	}
}
