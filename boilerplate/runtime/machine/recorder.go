package machine

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// The types below are those of src/results.ts.

type Step struct {
	Goroutine int32 `json:"goroutine"`
	Location
	Action    string   `json:"action"`
	Operation string   `json:"operation"`
	Peer      int32    `json:"peer,omitempty"`
	Object    *Object  `json:"object,omitempty"`
	Changes   []Change `json:"changes,omitempty"`

	// folded is the user's call inside which the step happened.
	folded SiteID
}

type Object struct {
	ID    int    `json:"id"`
	Name  string `json:"name"`
	Type  string `json:"type"`
	State string `json:"state"`
}

type Change struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

type Actor struct {
	ID        int32     `json:"id"`
	Name      string    `json:"name"`
	StartedAt *Location `json:"startedAt,omitempty"`
}

// Doing is a goroutine at an operation: a waiter, or a side of a race.
type Doing struct {
	Goroutine int32 `json:"goroutine"`
	Location
	Action string  `json:"action"`
	HeldBy []int32 `json:"heldBy,omitempty"`
}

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

// callText is how the source spells the call at a site.
func (s *Site) callText() string {
	switch {
	case strings.HasPrefix(s.Callee, "."):
		return s.Subject + s.Callee
	case s.Callee == "":
		return "a library function"
	}
	return s.Callee
}

var verbs = map[string]string{
	".Lock": "lock ", ".Unlock": "unlock ", ".RLock": "read-lock ", ".RUnlock": "read-unlock ", ".Wait": "wait for ",
	".Signal": "signal ", ".Broadcast": "broadcast ",
}

// action describes what a goroutine does inside the call at a site.
func (s *Site) action() string {
	if verb := verbs[s.Callee]; verb != "" {
		return verb + s.Subject
	}
	if s.Subject != "" && s.Callee != "" && !strings.HasPrefix(s.Callee, ".") && !strings.HasPrefix(s.Subject, "a ") {
		return "call " + s.Callee + "(" + s.Subject + ")"
	}
	return "call " + s.callText()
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

func (c *Case) action() string {
	if c.Send {
		return "send on " + c.Subject
	}
	return "receive from " + c.Subject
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

// FirstLine shortens a message to a line of moderate length.
func FirstLine(text string) string {
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	if len(line) > 300 {
		line = strings.ToValidUTF8(line[:300], "") + "…"
	}
	return line
}

func (r *Recorder) accessed(p Ptr, how mode, id SiteID, racy bool) {
	site := &r.m.Sites[id]
	if r.flush(); !site.own || site.Subject == "" {
		return
	}
	if how == writing && site.Type != 0 {
		r.written, r.writtenSite = p, id
	} else if racy {
		r.add(r.accessStep(Access{Goroutine: r.m.current.id, Site: id, UserSite: id, Write: how == writing}))
	}
}

func (r *Recorder) accessStep(a Access) Step {
	site := &r.m.Sites[a.UserSite]
	step := Step{Goroutine: a.Goroutine, Location: r.place(a.UserSite), Operation: "read"}
	if a.Write {
		step.Operation = "write"
	}
	switch {
	case len(site.Cases) > 0:
		step.Action = site.Cases[max(slices.IndexFunc(site.Cases, func(c Case) bool { return c.Send }), 0)].action()
	case site.Callee == "close":
		step.Action = "close " + site.Subject
	case a.Site != a.UserSite || strings.HasPrefix(site.Callee, "."):
		step.Action = step.Operation + " inside " + site.callText()
	case site.Subject == "":
		step.Action = step.Operation + " shared memory"
	default:
		step.Action = step.Operation + " " + site.Subject
	}
	return step
}

// flush records the last store, now that its value is in place. Stores in a row make one step.
func (r *Recorder) flush() {
	if r == nil || r.written == 0 {
		return
	}
	site, g := &r.m.Sites[r.writtenSite], r.m.current.id
	change := Change{site.Subject, r.m.brief(r.m.Types[site.Type], r.m.At(r.written), 0)}
	r.written = 0
	last := r.last(g)
	if last == nil || last.Operation != "write" {
		step := r.accessStep(Access{Goroutine: g, Site: r.writtenSite, UserSite: r.writtenSite, Write: true})
		step.Changes = []Change{change}
		r.Steps = append(r.Steps, step)
	} else if i := slices.IndexFunc(last.Changes, func(c Change) bool { return c.Name == change.Name }); i >= 0 {
		last.Changes[i] = change
	} else if len(last.Changes) < 6 {
		last.Changes = append(last.Changes, change)
	}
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

// AddChange shows the change of an atom at the step of that index, with which the move that changed it began.
func (r *Recorder) AddChange(index int, name, value string) {
	if index = min(index, len(r.Steps)-1); index >= 0 {
		r.Steps[index].Changes = append(r.Steps[index].Changes, Change{name, value})
	}
}

// EndWithRace makes sure that both accesses are steps, and ends the recording with the second.
func (r *Recorder) EndWithRace(race *[2]Access) []Doing {
	var sides []Doing
	for _, a := range slices.Backward(race[:]) {
		step := r.accessStep(a)
		sides = slices.Insert(sides, 0, Doing{Goroutine: a.Goroutine, Location: step.Location, Action: step.Action})
		same := func(s Step) bool {
			return s.Goroutine == step.Goroutine && s.Location == step.Location && s.Action == step.Action
		}
		from := max(int(a.step)-1, 0)
		at := slices.IndexFunc(r.Steps[from:min(from+2, len(r.Steps))], same)
		if at >= 0 {
			at += from
		} else {
			at = int(a.step)
			r.Steps = slices.Insert(r.Steps, at, step)
		}
		if len(sides) == 1 {
			r.Steps = r.Steps[:at+1]
		}
	}
	return sides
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

func (r *Recorder) selectText(g *Goroutine) string {
	var cases []string
	for i, c := range r.m.Sites[g.b].Cases {
		if cases = append(cases, c.action()); r.m.channelOf(g, i) == 0 {
			cases[i] += " (nil)"
		}
	}
	if len(cases) == 0 {
		return "leave an empty select"
	}
	return strings.Join(cases, " or ")
}
