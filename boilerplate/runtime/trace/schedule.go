package trace

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"unsafe"

	"go2pins/machine"
	"go2pins/program"
	"go2pins/wire"
)

// Scheduler is the machine.Follower that writes the schedule by which real Go can repeat a run.
//
// Real Go can be held only at a gate: before a channel operation, an access to memory, or a call that leaves the code
// of the user and the dependencies. A goroutine's visit to a gate becomes a step at the moment of its first effect. The
// schedule has every visit to each gate at which any visit had an effect, so real Go can count on meeting just those.
type Scheduler struct {
	m       *machine.Machine
	log     []*visit
	ordered map[machine.SiteID]bool
	// open is the visit that each goroutine is in.
	open map[int32]*visit
	// last is each goroutine's last step.
	last map[int32]*visit
	// users has the last visit to use each lock or timer, by its serial number.
	users     map[int]*visit
	needed    map[wire.Gate]bool
	obstacle  string
	companion string
	// now is how far the real clock has advanced.
	now int64
	// ender is the goroutine that has ended the run, if any.
	ender int32
}

type visit struct {
	wire.Turn
	gate wire.Gate
	site machine.SiteID
	// index is its place in the log, which is final once it is placed.
	index  int
	placed bool
	// unlocked says that the visit is a sync.Cond's Wait, and has yet to lock again.
	unlocked bool
	// crept is how far the clock advances just before the turn, for readings.
	crept int64
	// overdue says that the visit has set a timer which is due, and whose function has not started.
	overdue bool
}

const (
	mostVisits = 1 << 20
	mostTurns  = 20_000
)

// Follow observes a machine that is in its initial state. Each access at one of the ordered sites becomes a step.
func Follow(m *machine.Machine, ordered map[machine.SiteID]bool) *Scheduler {
	s := &Scheduler{m: m, ordered: ordered, open: map[int32]*visit{}, last: map[int32]*visit{}, needed: map[wire.Gate]bool{}}
	s.users = map[int]*visit{}
	m.Observe(s)
	return s
}

func (s *Scheduler) append(v *visit) {
	if len(s.log) == mostVisits {
		s.obstacle = "the run is too long to be saved"
	} else {
		v.index, s.log = len(s.log), append(s.log, v)
	}
}

// begin logs a visit where it starts, which is where it stays if it has no effect.
func (s *Scheduler) begin(g *machine.Goroutine, id machine.SiteID, part wire.GatePart) *visit {
	site := &s.m.Sites[id]
	v := &visit{site: id, gate: wire.Gate{File: s.m.Files[site.File].Path, Line: site.Line, Column: site.Column, Part: part}}
	if v.Goroutine = g.ID(); s.m.IsInitialising(g) {
		v.placed = true // and never logged: real Go runs all initialisers, and the model only some
		return v
	}
	s.append(v)
	s.open[g.ID()] = v
	return v
}

func (s *Scheduler) place(v *visit) {
	if v == nil || v.placed {
		return
	}
	s.last[v.Goroutine] = v
	if v.placed, s.needed[v.gate] = true, true; v.index != len(s.log)-1 && s.obstacle == "" {
		s.log[v.index] = nil
		s.append(v)
	}
}

func (s *Scheduler) Reached(g *machine.Goroutine, site machine.SiteID) { s.begin(g, site, "") }

func (s *Scheduler) Deferring(g *machine.Goroutine, site machine.SiteID) {
	if s.m.Sites[site].Column != 0 {
		s.Reached(g, site)
	}
}

func (s *Scheduler) Acted(g *machine.Goroutine) {
	if s.m.Pending(g).Activity == machine.Quiescing {
		s.parkInBubble(g)
	}
	s.place(s.open[g.ID()])
}

func (s *Scheduler) Started(parent, _ *machine.Goroutine) {
	if parent != nil {
		s.Acted(parent)
	}
}

// Launched is for a goroutine that runs a library's function, and so has its effects before it comes to any gate.
func (s *Scheduler) Launched(g *machine.Goroutine, site machine.SiteID) {
	s.begin(g, site, wire.GatePartStart)
}

func (s *Scheduler) Exited(g *machine.Goroutine) { delete(s.open, g.ID()) }

func (s *Scheduler) Approaches(g *machine.Goroutine, site machine.SiteID, write bool) {
	if part := wire.GatePartRead; s.m.Sites[site].Column != 0 {
		if write {
			part = wire.GatePartWrite
		}
		s.begin(g, site, part)
	}
}

// Accessed ends a visit. An access that does not race makes no step, since the steps round it order it.
func (s *Scheduler) Accessed(g *machine.Goroutine, touch machine.Touch) {
	if s.m.Sites[touch.Site].Column == 0 {
		return
	}
	if s.ordered[touch.Site] {
		if v := s.open[g.ID()]; v == nil || v.site != touch.Site {
			s.Approaches(g, touch.Site, touch.Write)
		}
		s.place(s.open[g.ID()])
	}
	delete(s.open, g.ID())
}

func (s *Scheduler) Communicated(g *machine.Goroutine, index int, peer *machine.Goroutine) {
	site := s.m.Pending(g).Site
	if peer != nil && s.m.Sites[site].Default { // it cannot wait for its peer
		s.Acted(peer)
	}
	s.Acted(g)
	if v := s.open[g.ID()]; v != nil && v.site == site && (len(s.m.Sites[site].Cases) > 1 || s.m.Sites[site].Default) {
		v.Case = &wire.Case{Index: index}
	}
}

func (s *Scheduler) Operated(g *machine.Goroutine, operation machine.Operation, object machine.Ptr) {
	s.Acted(g)
	if object != 0 {
		s.users[s.m.Serial(object)] = s.open[g.ID()]
	}
	switch v := s.open[g.ID()]; {
	case v == nil || s.m.Sites[v.site].Callee.Role != program.RoleWait:
	case operation == machine.Unlocked:
		v.unlocked = true
	case operation == machine.Locked && v.unlocked:
		s.place(s.begin(g, v.site, wire.GatePartRelock))
	}
}

func (s *Scheduler) Ranged(g *machine.Goroutine, site machine.SiteID, key *machine.Type, keys iter.Seq[unsafe.Pointer]) {
	if s.m.Sites[site].Column == 0 {
		return
	}
	v := s.begin(g, site, "")
	if v.Order = ranks(s.m, key, keys); v.Order != nil {
		s.place(v)
	}
	delete(s.open, g.ID())
}

func (s *Scheduler) Drew(g *machine.Goroutine, value uint64) {
	if s.Acted(g); s.open[g.ID()] != nil {
		s.open[g.ID()].Draws = append(s.open[g.ID()].Draws, strconv.FormatUint(value, 10))
	}
}

// Overtook lets the waiter in at once, since Go sees that race only in a Wait that blocks.
func (s *Scheduler) Overtook(g, waiter *machine.Goroutine) {
	s.Acted(g)
	s.place(s.open[waiter.ID()])
}

func (s *Scheduler) Accompanied(test string) { s.companion = test }

func (s *Scheduler) Stubbed(function string) {
	s.obstacle = "the run goes through a stub of " + function
}

func (s *Scheduler) Closed(g *machine.Goroutine, _ machine.Ptr, _ machine.SiteID) { s.Acted(g) }
func (s *Scheduler) Failed(g *machine.Goroutine, _ machine.Finding)               { s.Acted(g) }
func (s *Scheduler) Ended(g *machine.Goroutine, _ *machine.Ending)                { s.Acted(g); s.ender = g.ID() }
func (s *Scheduler) Position() int32                                              { return 0 }
func (s *Scheduler) Renamed(*machine.Goroutine, string)                           {}
func (s *Scheduler) Sampled(*machine.Goroutine, uint64)                           {}
func (s *Scheduler) Runs(*machine.Goroutine, int)                                 {}
func (s *Scheduler) Settled()                                                     {}
func (s *Scheduler) Chose(*machine.Goroutine, int, int)                           {}
func (s *Scheduler) Marked(*machine.Goroutine, string)                            {}
func (s *Scheduler) WantsStack(machine.SiteID) bool                               { return false }

// postpone moves a visit to the end of the log.
func (s *Scheduler) postpone(v *visit) {
	if s.obstacle == "" {
		s.log[v.index] = nil
		s.append(v)
		s.place(v)
	}
}

// addPending logs what the goroutines were about to do. The blocked ones come first, and last those that are about to
// panic: the model lets others go ahead of a panic, and real Go can be held only at the step before it.
func (s *Scheduler) addPending() {
	var blocked, running, panicking []*visit
	for g := range s.m.Goroutines() {
		switch v := s.open[g.ID()]; {
		case g.ID() == s.ender:
		case s.m.IsPanicPending(g) && v != nil && !v.placed:
			panicking = append(panicking, v)
		case s.m.IsPanicPending(g) && s.last[g.ID()] != nil:
			panicking = append(panicking, s.last[g.ID()])
		case v != nil && v.unlocked:
			blocked = append(blocked, s.begin(g, v.site, wire.GatePartRelock))
		case v == nil || v.placed:
		case s.m.IsBlocked(g):
			blocked = append(blocked, v)
		default:
			running = append(running, v)
		}
	}
	for _, v := range slices.Concat(blocked, running, panicking) {
		s.postpone(v)
	}
}

// Schedule ends the recording.
func (s *Scheduler) Schedule() wire.Schedule {
	done := len(s.log)
	s.addPending()
	s.writeTimes()
	schedule, numbers := wire.Schedule{Epoch: machine.Epoch, Companion: s.companion}, map[wire.Gate]int{}
	for i, v := range s.log {
		if v == nil || v.Goroutine != 0 && !s.needed[v.gate] {
			continue
		}
		if v.Goroutine != 0 && numbers[v.gate] == 0 {
			schedule.Gates = append(schedule.Gates, v.gate)
			numbers[v.gate] = len(schedule.Gates)
		}
		if v.Gate = numbers[v.gate]; i < done {
			schedule.Turns = append(schedule.Turns, v.Turn)
		} else {
			schedule.Pending = append(schedule.Pending, v.Turn)
		}
	}
	if s.obstacle == "" && len(schedule.Turns) > mostTurns {
		s.obstacle = fmt.Sprintf("the run has %d steps, and at most %d are saved", len(schedule.Turns), mostTurns)
	}
	if s.obstacle != "" {
		return wire.Schedule{Obstacle: s.obstacle}
	}
	return schedule
}
