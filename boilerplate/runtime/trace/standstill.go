package trace

import (
	"cmp"
	"slices"
	"strings"

	"go2pins/machine"
	"go2pins/program"
	"go2pins/wire"
)

// Standstill is who waits for whom at the end of a deadlock or leak. Only a lock has a known holder; for channels and
// the like it is a guess, which decides where the explanation starts and never the verdict.
type Standstill struct {
	r       *Recorder
	blocked []*machine.Goroutine
	// accountable are those whose blocking is the violation.
	accountable []*machine.Goroutine
	waitsFor    map[*machine.Goroutine][]*machine.Goroutine
	// Roots are the causes: each a goroutine that waits for no other blocked one, or a cycle.
	Roots [][]*machine.Goroutine
}

// Standstill takes the goroutines that are known to be blocked for ever.
func (r *Recorder) Standstill(accountable machine.Set) *Standstill {
	s := &Standstill{r: r, waitsFor: map[*machine.Goroutine][]*machine.Goroutine{}}
	lost := ^machine.Set(0)
	if r.told.LoopStart == nil && len(r.m.Moves()) > 0 {
		lost = r.m.Abandoned()
	}
	for g := range r.m.Goroutines() {
		if own := machine.SetOf(g.Slot()); accountable&own != 0 && (r.m.IsBlocked(g) || own != machine.Crowd) {
			s.blocked, s.accountable = append(s.blocked, g), append(s.accountable, g)
		} else if r.m.IsBlocked(g) && lost&own != 0 && !r.looping[g.ID()] {
			s.blocked = append(s.blocked, g)
		}
	}
	// Among very many, most are alike.
	s.blocked = s.blocked[:min(len(s.blocked), mostWaiters)]
	for _, g := range s.blocked {
		s.waitsFor[g] = s.awaitedBy(g)
	}
	starts := s.accountable[:min(len(s.accountable), mostWaiters)]
	// A test that waits for its parallel subtests stands for them.
	if !r.m.Returned() && len(starts) == 1 && starts[0].IsNumbered() && len(r.sitesOf(starts[0])) == 0 {
		starts = append(slices.DeleteFunc(slices.Clone(s.blocked), func(g *machine.Goroutine) bool { return len(r.sitesOf(g)) == 0 }), starts...)
	}
	seen := map[wire.Frame]bool{}
	for _, g := range starts {
		if root := s.rootOf(g); !seen[s.frameOf(root[0])] && (r.m.Returned() || len(s.Roots) == 0) {
			seen[s.frameOf(root[0])], s.Roots = true, append(s.Roots, root)
		}
	}
	return s
}

const mostWaiters = 200

func (s *Standstill) awaitedBy(g *machine.Goroutine) (others []*machine.Goroutine) {
	holders := s.r.inTheWayOf(g)
	for _, other := range s.blocked {
		isWaitingTest := other.IsNumbered() && other.Slot() != 0
		if slices.Contains(holders, other.ID()) || len(holders) == 0 && other != g && !isWaitingTest && s.couldWake(other, g) {
			others = append(others, other)
		}
	}
	return others
}

// couldWake guesses whether one goroutine, if it went on, would do what another waits for.
func (s *Standstill) couldWake(other, g *machine.Goroutine) bool {
	m := s.r.m
	pending, theirs := m.Pending(g), m.Pending(other).Targets
	for i, target := range pending.Targets {
		if target.Object == 0 || slices.Contains(theirs, target) {
			continue
		}
		if m.HasAtHand(other, target.Object) || s.r.counted[other.ID()] == s.r.keyOf(target.Object) {
			return true
		}
		subject := m.Sites[s.r.ownOf(s.r.sitesOf(g))].Subject
		if pending.Activity == machine.Communicating {
			subject = m.Sites[pending.Site].Cases[i].Subject
		}
		if s.mentions(other, subject, target.Mode) {
			return true
		}
	}
	return false
}

// mentions reports that a function on g's stack does the opposite of mode to a field or variable of the same name.
func (s *Standstill) mentions(g *machine.Goroutine, subject string, mode machine.Mode) bool {
	last := func(text string) string { return text[strings.LastIndexByte(text, '.')+1:] }
	for _, id := range s.r.sitesOf(g) {
		for _, site := range s.r.wakersIn(s.r.m.Sites[id].Function) {
			if role := site.Callee.Role; last(site.Subject) == last(subject) &&
				(role == program.RoleClose && mode == machine.Receiving || role != program.RoleClose && role != "" && mode == machine.Polling) {
				return true
			}
			for _, c := range site.Cases {
				if last(c.Subject) == last(subject) && (c.Send && mode == machine.Receiving || !c.Send && mode == machine.Sending) {
					return true
				}
			}
		}
	}
	return false
}

// wakersIn lists the sites at which a function can wake another goroutine.
func (r *Recorder) wakersIn(function int) []*program.Site {
	if r.wakers == nil {
		r.wakers = map[int][]*program.Site{}
		for i := range r.m.Sites {
			site := &r.m.Sites[i]
			if role := site.Callee.Role; len(site.Cases) > 0 || role == program.RoleClose || role == program.RoleSignal || role == program.RoleBroadcast || role == program.RoleDone {
				r.wakers[site.Function] = append(r.wakers[site.Function], site)
			}
		}
	}
	return r.wakers[function]
}

// reachedFrom lists g and all that it waits for, nearest first.
func (s *Standstill) reachedFrom(g *machine.Goroutine) []*machine.Goroutine {
	all, seen := []*machine.Goroutine{g}, map[*machine.Goroutine]bool{g: true}
	for i := 0; i < len(all); i++ {
		for _, other := range s.waitsFor[all[i]] {
			if !seen[other] {
				all, seen[other] = append(all, other), true
			}
		}
	}
	return all
}

// rootOf follows the waits from g until none leads further, and returns the shortest cycle there, or one goroutine.
func (s *Standstill) rootOf(g *machine.Goroutine) []*machine.Goroutine {
	var path []*machine.Goroutine
	for !slices.Contains(path, g) {
		if path = append(path, g); len(s.waitsFor[g]) == 0 {
			return path[len(path)-1:]
		}
		// The choice goes by the source, so that it is the same on every schedule. A cycle is closed as soon as possible.
		g = slices.MinFunc(s.waitsFor[g], func(a, b *machine.Goroutine) int {
			return cmp.Or(cmp.Compare(slices.Index(path, b), slices.Index(path, a)), compareFrames(s.frameOf(a), s.frameOf(b)))
		})
	}
	cycle := path[slices.Index(path, g):]
	first := slices.Index(cycle, slices.MinFunc(cycle, func(a, b *machine.Goroutine) int { return compareFrames(s.frameOf(a), s.frameOf(b)) }))
	return slices.Concat(cycle[first:], cycle[:first])
}

// IsLockCycle reports that the goroutines of a root wait for each other's locks, which is a deadlock wherever it is.
func (s *Standstill) IsLockCycle(root []*machine.Goroutine) bool {
	return len(root) > 1 && !slices.ContainsFunc(root, func(g *machine.Goroutine) bool { return len(s.r.holdersFor(g)) == 0 })
}

func isInTest(f wire.Frame) bool { return strings.HasSuffix(f.File, "_test.go") }

// compareFrames puts test code last.
func compareFrames(a, b wire.Frame) int {
	rank := func(f wire.Frame) int {
		if isInTest(f) {
			return 1
		}
		return 0
	}
	return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line))
}

func (s *Standstill) frameOf(g *machine.Goroutine) wire.Frame {
	if id := s.r.ownOf(s.r.sitesOf(g)); id != 0 {
		return s.r.frame(id)
	}
	at := s.r.origin(g.ID())
	return wire.Frame{File: at.File, Line: at.Line}
}

// Violation tells of one root: first the root, then who waits for it, and in a deadlock all others that are blocked.
func (s *Standstill) Violation(kind wire.Kind, root []*machine.Goroutine) *wire.Violation {
	r := *s.r
	r.told.Trace = slices.Clone(r.told.Trace)
	var chain, others []*machine.Goroutine
	for _, g := range s.blocked {
		switch {
		case slices.Contains(root, g):
		case slices.Contains(s.reachedFrom(g), root[0]):
			chain = append(chain, g)
		case !g.IsBackground() && (kind == wire.KindDeadlock || s.frameOf(g) == s.frameOf(root[0])):
			others = append(others, g)
		}
	}
	slices.SortStableFunc(chain, func(a, b *machine.Goroutine) int {
		return cmp.Compare(slices.Index(s.reachedFrom(a), root[0]), slices.Index(s.reachedFrom(b), root[0]))
	})
	for i, g := range slices.Concat(root, chain, others) {
		w := r.waiter(g)
		if i < len(root)+len(chain) {
			for _, other := range s.waitsFor[g] {
				w.WaitsFor = append(w.WaitsFor, other.ID())
			}
		}
		if w.Root = i < len(root); w.Root {
			// Another test would take another part in the same cycle.
			if at := s.frameOf(g); isInTest(at) == isInTest(s.frameOf(root[0])) {
				r.told.Cause = append(r.told.Cause, at)
			}
			r.markDeciding(g, r.inTheWayOf(g))
		}
		if i == 0 || kind == wire.KindDeadlock && g.Slot() == 0 && len(w.Stack) > 0 {
			r.told.Location = &w.Location
			// A goroutine that runs none of the user's code is reported where the user's code has started it.
			if at := r.goroutine(g.ID()).StartedAt; at != nil && !r.m.Sites[r.ownOf(r.sitesOf(g))].Own {
				r.told.Location = at
			}
		}
		r.told.Waiters = append(r.told.Waiters, w)
	}
	return r.Violation(kind)
}
