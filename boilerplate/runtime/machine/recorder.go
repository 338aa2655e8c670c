package machine

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// Recorder turns a run into steps in the program's own words. Its methods do nothing on nil.
type Recorder struct {
	m      *Machine
	Steps  []Step
	Actors []Actor
	// sealed steps take no more changes: a loop starts after them.
	sealed  int
	objects map[[2]int]*Object
	holders map[int][]int32
	// written is the store whose value is not there yet.
	written     Ptr
	writtenSite SiteID
}

// Record turns clocks and recording on. The machine must be in its initial state.
func (m *Machine) Record(entry string) *Recorder {
	m.WatchRaces()
	r := &Recorder{m: m, objects: map[[2]int]*Object{}, holders: map[int][]int32{}}
	for _, g := range m.goroutines {
		r.Actors = append(r.Actors, Actor{ID: g.id, Name: "a goroutine of an init function"})
	}
	r.Actors[0].Name = entry
	m.recorder = r
	return r
}

func (r *Recorder) length() int32 {
	if r == nil {
		return 0
	}
	return int32(len(r.Steps))
}

// Seal ends the last step, and returns the number of steps.
func (r *Recorder) Seal() int {
	r.sealed = len(r.Steps)
	return r.sealed
}

func (r *Recorder) place(site SiteID) Location {
	if at := r.m.Locate(site); at != nil {
		return *at
	}
	return Location{}
}

func (r *Recorder) siteOf(g *Goroutine) SiteID {
	if g == r.m.current && g.op == opReady {
		return r.m.UserSite()
	}
	return r.m.userSiteOf(g)
}

func (r *Recorder) last(g int32) *Step {
	if n := len(r.Steps); n > r.sealed && r.Steps[n-1].Goroutine == g {
		return &r.Steps[n-1]
	}
	return nil
}

func (r *Recorder) add(step Step) {
	r.flush()
	if last := r.last(step.Goroutine); step.folded == 0 || last == nil || last.folded != step.folded {
		r.Steps = append(r.Steps, step)
	}
}

func (r *Recorder) object(p Ptr, name, kind string) *Object {
	key := [2]int{r.m.clocks.shadow(p).serial, int(p.offset())}
	if r.objects[key] == nil {
		r.objects[key] = &Object{ID: len(r.objects) + 1, Name: name, Type: kind}
	}
	copied := *r.objects[key]
	return &copied
}

// Note records an operation of a library model.
func (r *Recorder) Note(g *Goroutine, operation string, p Ptr) {
	if r == nil {
		return
	}
	id := r.siteOf(g)
	site := &r.m.Sites[id]
	step := Step{Goroutine: g.id, Location: r.place(id), Action: site.action(), Operation: operation, folded: id}
	if operation == "lock" || operation == "unlock" {
		lock := r.object(p, site.Subject, "lock")
		holders := r.holders[lock.ID]
		if operation == "lock" {
			holders = append(holders, g.id)
		} else if len(holders) > 0 {
			i := max(slices.Index(holders, g.id), 0)
			holders = slices.Delete(slices.Clone(holders), i, i+1)
		}
		r.holders[lock.ID], lock.State = holders, "free"
		if len(holders) > 0 {
			lock.State = "held by goroutine " + strings.ReplaceAll(strings.Trim(fmt.Sprint(holders), "[]"), " ", ", ")
		}
		if strings.HasSuffix(site.Callee, "ock") {
			step.Object, step.folded = lock, 0
		} else {
			step.Operation = "other"
		}
	}
	if site.own {
		r.add(step)
	}
}

func (r *Recorder) channel(ch Ptr, name string) *Object {
	object, c := r.object(ch, name, "channel"), r.m.channel(ch)
	object.State = "unbuffered"
	if c.capacity > 0 {
		object.State = fmt.Sprintf("%d of %d queued", c.length, c.capacity)
	}
	if c.closed {
		object.State += ", closed"
	}
	return object
}

func (r *Recorder) communicated(g *Goroutine, index int, peer *Goroutine) {
	if r == nil {
		return
	}
	site := &r.m.Sites[g.b]
	step := Step{Goroutine: g.id, Location: r.place(SiteID(g.b)), Action: "select: no case is ready", Operation: "select"}
	if peer != nil {
		step.Peer = peer.id
	}
	switch {
	case !site.own:
		if step.folded = r.m.userSiteOf(g); g == r.m.current && r.m.Site != 0 && len(r.m.ready) > 0 {
			step.folded = r.m.Site
		}
		if !r.m.Sites[step.folded].own {
			return
		}
		step.Location, step.Action, step.Operation = r.place(step.folded), r.m.Sites[step.folded].action(), "other"
	case index >= 0:
		c := &site.Cases[index]
		step.Action, step.Operation, step.Line = c.action(), "receive", c.Line
		if step.Object = r.channel(r.m.channelOf(g, index), c.Subject); c.Send {
			step.Operation = "send"
		}
	}
	r.add(step)
}

func (r *Recorder) closed(g *Goroutine, ch Ptr, id SiteID) {
	if r == nil {
		return
	}
	if site := &r.m.Sites[r.siteOf(g)]; r.m.Sites[id].own || site.Callee == "close" {
		r.add(Step{Goroutine: g.id, Location: r.place(r.siteOf(g)), Action: "close " + site.Subject, Operation: "close", Object: r.channel(ch, site.Subject)})
	} else {
		r.Note(g, "other", 0)
	}
}

func (r *Recorder) started(parent, child *Goroutine) {
	if r == nil {
		return
	}
	actor := Actor{ID: child.id, Name: r.m.Names[r.m.FunctionOf(r.m.deferred(child.a).function)]}
	if parent != nil {
		site := r.siteOf(parent)
		if actor.StartedAt = r.m.Locate(site); r.m.Sites[site].own {
			r.add(Step{Goroutine: parent.id, Location: r.place(site), Action: "start " + actor.Name, Operation: "go", Peer: child.id})
		}
	}
	r.Actors = append(r.Actors, actor)
}

// lastPlace is where a goroutine was last seen; the clock borrows the place of the last step of any.
func (r *Recorder) lastPlace(g int32) Location {
	for _, step := range slices.Backward(r.Steps) {
		if g == 0 || step.Goroutine == g || step.Peer == g {
			return step.Location
		}
	}
	for _, g := range r.m.goroutines {
		if site := r.m.userSiteOf(g); r.m.Sites[site].own {
			return r.place(site)
		}
	}
	return Location{}
}

func (r *Recorder) exited(g *Goroutine) {
	if r != nil && g.slot == 0 {
		r.add(Step{Goroutine: g.id, Location: r.lastPlace(g.id), Action: r.Actors[0].Name + " returns", Operation: "exit"})
	}
}

func (r *Recorder) advanced(span int64, stall bool) {
	if r == nil {
		return
	}
	action := time.Duration(span).String() + " pass"
	if stall {
		action += " while the machine stalls"
	}
	r.add(Step{Location: r.lastPlace(0), Action: action, Operation: "clock"})
}

func (r *Recorder) chose(g *Goroutine, value, n int) {
	if r != nil {
		site := r.siteOf(g)
		action := fmt.Sprintf("%s: choice %d of 0 to %d", r.m.Sites[site].action(), value, n-1)
		r.add(Step{Goroutine: g.id, Location: r.place(site), Action: action, Operation: "choose"})
	}
}

func (r *Recorder) failed(g *Goroutine, finding Finding) {
	if r != nil {
		r.add(Step{Goroutine: g.id, Location: r.place(finding.Site), Action: "fail: " + FirstLine(finding.Message), Operation: "fail"})
	}
}

func (r *Recorder) ended(g *Goroutine, e *Ending) {
	if r == nil {
		return
	}
	step := Step{Goroutine: g.id, Location: r.place(e.Site), Action: FirstLine(e.Message), Operation: "panic"}
	if e.Kind == Exit {
		step.Action, step.Operation = "the program exits with code "+e.Message, "exit"
	}
	if !r.m.Sites[e.Site].own {
		step.Location = r.lastPlace(g.id)
	}
	r.add(step)
}

// Spinning is the step for a loop in which some goroutines run and nothing is recorded.
func (r *Recorder) Spinning(running Set) Step {
	for _, g := range r.m.goroutines {
		if running&setOf(g.slot) != 0 && g.op != opNone {
			return Step{Goroutine: g.id, Location: r.place(r.m.userSiteOf(g)), Action: "loop", Operation: "other"}
		}
	}
	return Step{Location: r.lastPlace(0), Action: "time passes", Operation: "clock"}
}

// Waiters describes the goroutines that cannot move, those of first before the others.
func (r *Recorder) Waiters(first Set) []Doing {
	var chosen, others []Doing
	for _, g := range r.m.goroutines {
		if g.op != opAwait && g.op != opQueue && g.op != opSelect || len(r.m.appendMoves(nil, g, true)) > 0 {
			continue
		}
		id := r.m.userSiteOf(g)
		site := &r.m.Sites[id]
		waiter := Doing{Goroutine: g.id, Location: r.place(id), Action: site.action()}
		if g.op == opSelect && (SiteID(g.b) == id || !site.own) {
			waiter.Action = r.selectText(g)
		} else if g.op != opSelect {
			waiter.HeldBy = r.holders[r.object(g.a, site.Subject, "lock").ID]
		}
		if first&setOf(g.slot) != 0 && (site.own || g.number == 0) { // not a test that waits for its subtests
			chosen = append(chosen, waiter)
		} else if !g.background {
			others = append(others, waiter)
		}
	}
	return append(chosen, others...)
}
