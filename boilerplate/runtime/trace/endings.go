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
		v.Accesses = slices.Insert(v.Accesses, 0, wire.Access{Goroutine: a.Goroutine, Location: step.Location, Action: step.Action, Stack: r.stackOf(a)})
		cause := r.frame(a.UserSite)
		cause.File, cause.Line = step.Location.File, step.Location.Line
		v.Cause = append(v.Cause, cause)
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
		r.markLeadingTo(a.Goroutine, 2, at+1)
	}
	v.Location = &v.Accesses[1].Location
}

// stackOf has only the two ends of the stack where the access is no place at which a goroutine can be suspended.
func (r *Recorder) stackOf(a machine.Access) []wire.Frame {
	sites := r.stacks[atSite{a.Goroutine, a.Site}]
	if !slices.Contains(sites, a.UserSite) && a.UserSite != a.Site {
		sites = slices.Insert(slices.Clone(sites), 0, a.UserSite)
	}
	return r.stack(slices.Concat([]machine.SiteID{a.Site}, sites))
}

func (r *Recorder) EndWithFailure(finding machine.Finding) {
	v := &r.told
	v.Detail, v.Location = finding.Message, r.locate(finding.Site)
	for n := len(v.Trace); n > 1 && v.Trace[n-1].Operation != wire.OperationFail; n-- {
		v.Trace = v.Trace[:n-1]
	}
	r.markEnd()
	if r.isShown(finding.Site) {
		v.Cause = []wire.Frame{r.frame(finding.Site)}
	}
}

func (r *Recorder) EndWithPanic(ending *machine.Ending) {
	at := r.told.Trace[len(r.told.Trace)-1].Location
	r.told.Detail, r.told.Location = ending.Message, &at
	r.markEnd()
	if r.m.Sites[ending.Site].Own {
		r.told.Cause = []wire.Frame{r.frame(ending.Site)}
	}
}

// claimantBefore is the waiting writer that keeps g from a lock, or 0.
func (r *Recorder) claimantBefore(g *machine.Goroutine) int32 {
	if pending := r.m.Pending(g); pending.Activity == machine.Awaiting {
		if claimant := r.claimants[r.keyOf(pending.Targets[0].Object)]; claimant != g.ID() {
			return claimant
		}
	}
	return 0
}

// inTheWayOf lists the goroutines that are known to keep g from a lock.
func (r *Recorder) inTheWayOf(g *machine.Goroutine) []int32 {
	if claimant := r.claimantBefore(g); claimant != 0 {
		return []int32{claimant}
	}
	return r.holdersFor(g)
}

func (r *Recorder) holdersFor(g *machine.Goroutine) []int32 {
	if pending := r.m.Pending(g); pending.Activity == machine.Awaiting && r.claimantBefore(g) == 0 {
		if lock := r.objects[r.keyOf(pending.Targets[0].Object)]; lock != nil {
			return r.holders[lock.ID]
		}
	}
	return nil
}

func (r *Recorder) waiter(g *machine.Goroutine) wire.Waiter {
	sites, pending := r.sitesOf(g), r.m.Pending(g)
	id := r.ownOf(sites)
	site := &r.m.Sites[id]
	w := wire.Waiter{Goroutine: g.ID(), Location: r.place(id), Action: actionAt(site), Predicate: predicateAt(site), Stack: r.stack(sites), HeldBy: r.holdersFor(g)}
	switch {
	case id == 0 && g.IsNumbered():
		w.Location, w.Action, w.Predicate = r.origin(g.ID()), "wait for its subtests", "waits for its subtests"
	case id == 0:
		w.Location, w.Action, w.Predicate = r.origin(g.ID()), "call "+r.nameOf(g.ID()), "waits in "+r.nameOf(g.ID())
	case pending.Activity == machine.Communicating && pending.Site == id:
		w.Action = selectText(site, pending.Targets)
		if w.Predicate = "waits to " + w.Action; len(site.Cases) == 0 {
			w.Predicate = "waits in " + w.Action
		}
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
			v.Trace = append(v.Trace, wire.Step{Goroutine: w.Goroutine, Location: w.Location, Action: "blocked: " + w.Action, Operation: wire.OperationWait, Blocked: true, Decides: w.Root})
		}
	}
	for i := range v.Trace {
		step := &v.Trace[i]
		if step.Operation == wire.OperationGo {
			step.Action = "start " + r.nameOf(step.Peer)
		}
	}
	if v.LoopStart != nil && len(v.Waiters) == 0 {
		for i := *v.LoopStart; i < min(*v.LoopStart+8, len(v.Trace)); i++ {
			v.Trace[i].Decides = true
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
	if len(v.Cause) == 0 && v.Location != nil && kind != wire.KindFormula {
		v.Cause = []wire.Frame{{File: v.Location.File, Line: v.Location.Line}}
	}
	slices.SortFunc(v.Cause, compareFrames)
	v.Cause = slices.CompactFunc(v.Cause, func(a, b wire.Frame) bool { return compareFrames(a, b) == 0 })
	return &v
}
