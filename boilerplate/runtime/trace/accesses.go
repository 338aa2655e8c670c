package trace

import (
	"slices"

	"go2pins/machine"
	"go2pins/program"
	"go2pins/wire"
)

func (r *Recorder) Accessed(g *machine.Goroutine, touch machine.Touch) {
	if r.Settled(); touch.Write && touch.Watched { // a counterexample shows every value that a formula sees
		r.Seal()
	}
	r.keepStack(g, touch.Site)
	site := &r.m.Sites[touch.Site]
	switch {
	case !site.Own || site.Subject == "":
	case touch.Write && site.Type != 0:
		r.written = touch
	case touch.Racy:
		r.add(r.accessStep(machine.Access{Goroutine: g.ID(), Site: touch.Site, UserSite: touch.Site, Write: touch.Write}))
	}
}

func (r *Recorder) accessStep(a machine.Access) wire.Step {
	site := &r.m.Sites[a.UserSite]
	step := wire.Step{Goroutine: a.Goroutine, Location: r.place(a.UserSite), Operation: wire.OperationRead}
	if step.Location.Line == 0 {
		step.Location = r.origin(a.Goroutine)
	}
	if a.Write {
		step.Operation = wire.OperationWrite
	}
	switch verb := string(step.Operation); {
	case len(site.Cases) > 0:
		step.Action = caseText(&site.Cases[max(slices.IndexFunc(site.Cases, func(c program.Case) bool { return c.Send }), 0)])
	case site.Callee.Role == program.RoleClose:
		step.Action = "close " + site.Subject
	case site.Callee.Name != "" && (a.Site != a.UserSite || site.Callee.Method):
		step.Action = verb + " inside " + callText(site)
	case site.Subject == "":
		step.Action = verb + " shared memory"
	default:
		step.Action = verb + " " + site.Subject
	}
	return step
}

// Settled records the last store. Stores in a row make one step.
func (r *Recorder) Settled() {
	touch := r.written
	if g := r.m.Running(); g != nil {
		r.looping[g.ID()] = r.told.LoopStart != nil
	}
	if touch.At == 0 {
		return
	}
	r.written = machine.Touch{}
	site, g := &r.m.Sites[touch.Site], r.m.Running().ID()
	change := wire.Change{Name: site.Subject, Value: brief(r.m, r.m.Types[site.Type], r.m.At(touch.At), 0)}
	last := r.last(g)
	if last == nil || last.Operation != wire.OperationWrite {
		step := r.accessStep(machine.Access{Goroutine: g, Site: touch.Site, UserSite: touch.Site, Write: true})
		step.Changes = []wire.Change{change}
		r.add(step)
	} else if i := slices.IndexFunc(last.Changes, func(c wire.Change) bool { return c.Name == change.Name }); i >= 0 {
		last.Changes[i] = change
	} else if len(last.Changes) < 6 {
		last.Changes = append(last.Changes, change)
	}
}

// AddChange shows the change of an atom at the step of that index, with which the move that changed it began.
func (r *Recorder) AddChange(index int, name, value string) {
	if index = min(index, len(r.told.Trace)-1); index >= 0 {
		step := &r.told.Trace[index]
		step.Changes = append(step.Changes, wire.Change{Name: name, Value: value})
	}
}
