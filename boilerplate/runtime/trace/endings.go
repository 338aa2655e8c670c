package trace

import (
	"slices"
	"strconv"

	"go2pins/machine"
	"go2pins/wire"
)

// How a counterexample ends, for each kind of violation.

// EndWithRace makes sure that both accesses are steps, and ends with the second.
func (r *Recorder) EndWithRace(race *[2]machine.Access) {
	v := &r.told
	for _, a := range slices.Backward(race[:]) {
		step := r.accessStep(a)
		v.Accesses = slices.Insert(v.Accesses, 0, wire.Access{Goroutine: a.Goroutine, Location: step.Location, Action: step.Action})
		same := func(s wire.Step) bool {
			return s.Goroutine == step.Goroutine && s.Location == step.Location && s.Action == step.Action
		}
		from := max(int(a.Position)-1, 0)
		at := slices.IndexFunc(v.Trace[from:min(from+2, len(v.Trace))], same)
		if at >= 0 {
			at += from
		} else {
			at = int(a.Position)
			v.Trace = slices.Insert(v.Trace, at, step)
		}
		if len(v.Accesses) == 1 {
			v.Trace = v.Trace[:at+1]
		}
	}
	v.Location = &v.Accesses[1].Location
}

func (r *Recorder) EndWithFailure(finding machine.Finding) {
	v := &r.told
	v.Detail, v.Location = finding.Message, r.locate(finding.Site)
	for n := len(v.Trace); n > 1 && v.Trace[n-1].Operation != wire.OperationFail; n-- {
		v.Trace = v.Trace[:n-1]
	}
}

func (r *Recorder) EndWithPanic(ending *machine.Ending) {
	at := r.told.Trace[len(r.told.Trace)-1].Location
	r.told.Detail, r.told.Location = ending.Message, &at
}

// EndWithWaiters describes the goroutines that cannot move, those of first before the others.
func (r *Recorder) EndWithWaiters(first machine.Set) {
	var chosen, others []wire.Waiter
	for g := range r.m.Goroutines() {
		if !r.m.IsBlocked(g) {
			continue
		}
		isOwn := r.m.Sites[r.m.UserSiteOf(g)].Own
		if first&machine.SetOf(g.Slot()) != 0 && (isOwn || !g.IsNumbered()) { // not a test that waits for its subtests
			chosen = append(chosen, r.waiter(g))
		} else if !g.IsBackground() {
			others = append(others, r.waiter(g))
		}
	}
	if r.told.Waiters = append(chosen, others...); len(r.told.Waiters) > 0 {
		r.told.Location = &r.told.Waiters[0].Location
	}
}

func (r *Recorder) waiter(g *machine.Goroutine) wire.Waiter {
	id, pending := r.m.UserSiteOf(g), r.m.Pending(g)
	site := &r.m.Sites[id]
	w := wire.Waiter{Goroutine: g.ID(), Location: r.place(id), Action: actionAt(site), Predicate: predicateAt(site)}
	if pending.Activity == machine.Awaiting {
		w.HeldBy = r.holders[r.object(pending.Targets[0].Object, site.Subject, wire.ObjectTypeLock).ID]
	} else if pending.Site == id || !site.Own {
		w.Action = selectText(&r.m.Sites[pending.Site], pending.Targets)
		w.Predicate = "waits to " + w.Action
	}
	return w
}

// spinning is the step for a loop in which some goroutines run and nothing is recorded.
func (r *Recorder) spinning() wire.Step {
	for g := range r.m.Goroutines() {
		if r.m.Ran&machine.SetOf(g.Slot()) != 0 {
			return r.stepAt(g, r.m.UserSiteOf(g), wire.OperationOther, "loop")
		}
	}
	return wire.Step{Location: r.lastPlace(0), Action: "time passes", Operation: wire.OperationClock}
}

const longestTrace = 2_000

// Violation ends the recording.
func (r *Recorder) Violation(kind wire.Kind) *wire.Violation {
	v := r.told
	if v.Kind = kind; v.LoopStart != nil && *v.LoopStart == len(v.Trace) {
		v.Trace = append(v.Trace, r.spinning())
	}
	// A run that ends in a deadlock or leak ends where the goroutines stand.
	if v.LoopStart == nil {
		for _, w := range slices.Backward(v.Waiters[:min(len(v.Waiters), 8)]) {
			v.Trace = append(v.Trace, wire.Step{Goroutine: w.Goroutine, Location: w.Location, Action: "blocked: " + w.Action, Operation: wire.OperationWait})
		}
	}
	if extra := len(v.Trace) - longestTrace; extra > 0 {
		gap := wire.Step{Location: v.Trace[longestTrace/2].Location, Action: strconv.Itoa(extra+1) + " steps are left out", Operation: wire.OperationOther}
		v.Trace = slices.Replace(v.Trace, longestTrace/2, longestTrace/2+extra+1, gap)
		if v.LoopStart != nil && *v.LoopStart > longestTrace/2 {
			*v.LoopStart = max(*v.LoopStart-extra, longestTrace/2)
		}
	}
	if v.Location == nil && len(v.Trace) > 0 {
		v.Location = &v.Trace[len(v.Trace)-1].Location
		for i, step := range v.Trace {
			if kind == wire.KindLivelock && i >= *v.LoopStart && step.Goroutine == 1 {
				v.Location = &v.Trace[i].Location
				break
			}
		}
	}
	return &v
}
