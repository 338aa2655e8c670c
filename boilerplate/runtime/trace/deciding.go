package trace

import (
	"slices"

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
	r.markLast(count, end, func(_ int, step *wire.Step) bool { return step.Goroutine == id })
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
	r.markLast(1, end, func(_ int, step *wire.Step) bool { return step.Operation == wire.OperationExit })
}

// markEnd marks the last step, what led to it, and the last steps of the others, one of which came too early or late.
func (r *Recorder) markEnd() {
	end := len(r.told.Trace)
	if end == 0 {
		return
	}
	last := r.told.Trace[end-1]
	r.markLeadingTo(last.Goroutine, 3, end)
	r.markLast(4, end, func(_ int, step *wire.Step) bool { return step.Goroutine != last.Goroutine })
}

// used notes that the last step was on an object.
func (r *Recorder) used(p machine.Ptr) {
	if p != 0 {
		key := r.keyOf(p)
		uses := append(r.uses[key], len(r.told.Trace)-1)
		r.uses[key] = uses[max(len(uses)-32, 0):]
	}
}
