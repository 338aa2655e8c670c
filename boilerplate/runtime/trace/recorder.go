// Package trace observes one run, and tells its events in the program's own words. No search has an observer: only the
// replay of what it has found.
package trace

import (
	"fmt"
	"slices"
	"time"

	"go2pins/machine"
	"go2pins/program"
	"go2pins/wire"
)

// Recorder is the machine.Observer that writes a counterexample.
type Recorder struct {
	m *machine.Machine
	// told has the steps and goroutines so far, and then how the run ends.
	told wire.Violation
	// sealed steps take no more changes.
	sealed int
	// inside is the user's call within which the last step happened, or 0. What else happens there adds no step.
	inside  machine.SiteID
	objects map[objectKey]*wire.UsedObject
	holders map[int][]int32
	// claimants has the writer that waits for the readers of a lock, and shuts out all others meanwhile.
	claimants map[objectKey]int32
	// written is the store whose value is not there yet.
	written machine.Touch

	// deferring has the defer statement whose call a goroutine started last in a function.
	deferring map[inFunction]machine.SiteID
	// stacks has the callers of the last access at each of the racing sites.
	racing []machine.SiteID
	stacks map[atSite][]machine.SiteID
	// wrapped goroutines run a function for a library, as those of WaitGroup.Go do. looping ones run in the loop.
	wrapped, looping map[int32]bool
	// signalled has what each goroutine signalled last. counted has that of its parent at its start: its WaitGroup.
	signalled, counted map[int32]objectKey
	// uses has the indexes of the last steps on each object.
	uses map[objectKey][]int
	// tossed has the indexes of the selects that had more than one case to take.
	tossed []int
	wakers map[int][]*program.Site
}

// Record observes a machine that is in its initial state.
func Record(m *machine.Machine, entry string) *Recorder {
	r := &Recorder{m: m, objects: map[objectKey]*wire.UsedObject{}, holders: map[int][]int32{}, claimants: map[objectKey]int32{},
		deferring: map[inFunction]machine.SiteID{}, stacks: map[atSite][]machine.SiteID{}, wrapped: map[int32]bool{}, looping: map[int32]bool{},
		signalled: map[int32]objectKey{}, counted: map[int32]objectKey{}, uses: map[objectKey][]int{}}
	for slot := range m.Slots() {
		r.told.Goroutines = append(r.told.Goroutines, wire.Goroutine{ID: int32(m.ID(slot)), Name: "a goroutine of an init function"})
	}
	r.told.Goroutines[0].Name = entry
	m.Observe(r)
	return r
}

func (r *Recorder) Position() int32 { return int32(len(r.told.Trace)) }

// Seal ends the last step, and returns the number of steps.
func (r *Recorder) Seal() int {
	r.sealed = len(r.told.Trace)
	return r.sealed
}

// StartLoop says that the steps to come repeat for ever.
func (r *Recorder) StartLoop() {
	start := r.Seal()
	r.told.LoopStart = &start
}

func (r *Recorder) locate(site machine.SiteID) *wire.Location {
	if !r.isShown(site) {
		return nil
	}
	return (*wire.Location)(r.m.Locate(site))
}

func (r *Recorder) place(site machine.SiteID) wire.Location {
	if at := r.locate(site); at != nil {
		return *at
	}
	return wire.Location{}
}

// lastPlace is where a goroutine was last seen; the clock borrows the place of the last step of any.
func (r *Recorder) lastPlace(id int32) wire.Location {
	for _, step := range slices.Backward(r.told.Trace) {
		if id == 0 || step.Goroutine == id || step.Peer == id {
			return step.Location
		}
	}
	for g := range r.m.Goroutines() {
		if site := r.m.UserSiteOf(g); r.m.Sites[site].Own {
			return r.place(site)
		}
	}
	return wire.Location{}
}

// origin is where a goroutine was started, or else last seen.
func (r *Recorder) origin(id int32) wire.Location {
	if at := r.goroutine(id).StartedAt; at != nil {
		return *at
	}
	return r.lastPlace(id)
}

// goroutine relies on their being numbered in order.
func (r *Recorder) goroutine(id int32) *wire.Goroutine {
	if i, ok := slices.BinarySearchFunc(r.told.Goroutines, id, func(g wire.Goroutine, id int32) int { return int(g.ID - id) }); ok {
		return &r.told.Goroutines[i]
	}
	return new(wire.Goroutine)
}

func (r *Recorder) nameOf(id int32) string { return r.goroutine(id).Name }

func (r *Recorder) last(id int32) *wire.Step {
	if n := len(r.told.Trace); n > r.sealed && r.told.Trace[n-1].Goroutine == id {
		return &r.told.Trace[n-1]
	}
	return nil
}

// nextIndex is that of the step that is added next.
func (r *Recorder) nextIndex() int {
	r.Settled()
	return len(r.told.Trace)
}

func (r *Recorder) add(step wire.Step) { r.addInside(0, step) }

func (r *Recorder) addInside(call machine.SiteID, step wire.Step) {
	if r.Settled(); call == 0 || r.last(step.Goroutine) == nil || r.inside != call {
		r.told.Trace, r.inside = append(r.told.Trace, step), call
	}
}

func (r *Recorder) stepAt(g *machine.Goroutine, site machine.SiteID, operation wire.Operation, action string) wire.Step {
	step := wire.Step{Goroutine: g.ID(), Location: r.place(site), Action: action, Operation: operation}
	if step.Location.Line == 0 {
		step.Location = r.lastPlace(g.ID())
	}
	return step
}

func (r *Recorder) Started(parent, child *machine.Goroutine) {
	function := r.m.FunctionStarted(child)
	if given := r.m.FunctionGiven(child); given != 0 && !r.m.IsOwn(function) {
		function, r.wrapped[child.ID()] = given, true
	}
	started := wire.Goroutine{ID: child.ID(), Name: r.functionName(function)}
	if parent != nil {
		site := r.placeOf(parent)
		r.counted[child.ID()] = r.signalled[parent.ID()]
		if started.StartedAt = r.locate(site); r.m.Sites[site].Own {
			step := r.stepAt(parent, site, wire.OperationGo, "start "+started.Name)
			step.Peer = child.ID()
			// A call such as wg.Go is one step, whatever it does before it starts the goroutine.
			if last := r.last(parent.ID()); last != nil && r.inside == site && r.written.At == 0 {
				*last, r.inside = step, 0
			} else {
				r.add(step)
			}
		}
	}
	r.told.Goroutines = append(r.told.Goroutines, started)
}

func (r *Recorder) Renamed(g *machine.Goroutine, name string) {
	r.goroutine(g.ID()).Name = name
}

func (r *Recorder) Runs(g *machine.Goroutine, function int) { r.Renamed(g, r.functionName(function)) }

func (r *Recorder) Exited(g *machine.Goroutine) {
	if g.Slot() == 0 {
		r.add(wire.Step{Goroutine: g.ID(), Location: r.lastPlace(g.ID()), Action: r.told.Goroutines[0].Name + " returns", Operation: wire.OperationExit})
	}
}

func (r *Recorder) Advanced(nanoseconds int64, stall bool) {
	span := time.Duration(nanoseconds)
	if span >= time.Millisecond {
		span = span.Round(time.Microsecond)
	}
	action := span.String() + " pass"
	if stall {
		action += " while the machine stalls"
		r.told.Stall += time.Duration(nanoseconds).Seconds()
	}
	r.add(wire.Step{Location: r.lastPlace(0), Action: action, Operation: wire.OperationClock, Decides: stall})
}

func (r *Recorder) Chose(g *machine.Goroutine, _, among int) {
	site := r.placeOf(g)
	r.add(r.stepAt(g, site, wire.OperationChoose, choiceText(&r.m.Sites[site], among)))
}

func (r *Recorder) Sampled(g *machine.Goroutine, value uint64) {
	site := r.placeOf(g)
	if last := r.last(g.ID()); last != nil && last.Operation == wire.OperationChoose && last.Location == r.place(site) {
		last.Action = fmt.Sprint(actionAt(&r.m.Sites[site]), ", which draws ", value)
	}
}

func (r *Recorder) Marked(g *machine.Goroutine, action string) {
	r.add(r.stepAt(g, r.m.UserSite(), wire.OperationOther, action))
}

func (r *Recorder) Failed(g *machine.Goroutine, finding machine.Finding) {
	r.add(r.stepAt(g, finding.Site, wire.OperationFail, "fail: "+FirstLine(finding.Message)))
}

func (r *Recorder) Ended(g *machine.Goroutine, e *machine.Ending) {
	step := r.stepAt(g, e.Site, wire.OperationPanic, FirstLine(e.Message))
	if e.Kind == machine.Exit {
		step.Action, step.Operation = fmt.Sprint("the program exits with code ", e.Code), wire.OperationExit
	}
	if !r.m.Sites[e.Site].Own {
		step.Location = r.lastPlace(g.ID())
	}
	r.add(step)
}
