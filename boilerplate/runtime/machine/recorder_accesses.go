package machine

import (
	"slices"
	"strings"
)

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
