package trace

// What a schedule says about time. The real clock stands still unless a turn advances it.

import (
	"math"
	"strconv"

	"go2pins/machine"
	"go2pins/wire"
)

func decimal(n int64) string { return strconv.FormatInt(n, 10) }

func (s *Scheduler) pass(nanoseconds int64) { s.now += min(nanoseconds, math.MaxInt64-1-s.now) }

// Advanced leaves the clock of a synctest bubble to Go, which advances it once all in the bubble are blocked.
func (s *Scheduler) Advanced(nanoseconds int64, stall bool) {
	if !s.parkInBubble(s.m.Running()) {
		s.pass(nanoseconds)
		s.append(&visit{Turn: wire.Turn{Nanoseconds: decimal(nanoseconds), Stall: stall}})
	}
}

// parkInBubble lets the blocked goroutines into their operations, since a bubble takes one at a gate for running.
func (s *Scheduler) parkInBubble(member *machine.Goroutine) bool {
	if !member.IsInBubble() {
		return false
	}
	for g := range s.m.Goroutines() {
		if g.IsInBubble() && s.m.IsBlocked(g) {
			s.place(s.open[g.ID()])
		}
	}
	return true
}

// Crept moves the real clock for the first reading of a visit before it and for the
// others after it. So the deadline of a context, which reads twice, comes when it does in the model.
func (s *Scheduler) Crept(g *machine.Goroutine, nanoseconds int64) {
	if s.m.IsInitialising(g) || s.obstacle != "" {
		return
	}
	s.pass(nanoseconds)
	v := s.open[g.ID()]
	if s.place(v); len(s.log) > 0 {
		if last := s.log[len(s.log)-1]; last == v && v.crept == 0 || last.Goroutine == 0 && last.crept > 0 {
			last.crept += nanoseconds
			return
		}
	}
	s.append(&visit{crept: nanoseconds})
}

// Woke and Expired say when a delay ends. Readings move the real clock and not the model's deadlines, so without that it
// could end a turn too soon.
func (s *Scheduler) Woke(g *machine.Goroutine) {
	if v := s.open[g.ID()]; v != nil {
		v.Due = decimal(s.now)
	}
}

func (s *Scheduler) Expired(timer machine.Ptr, hasFunction bool) {
	if setter := s.users[s.m.Serial(timer)]; setter != nil {
		setter.Due, setter.overdue = decimal(s.now), hasFunction
	}
}

// Calling gives the timer a nanosecond of its own, since real Go starts a function as soon as it is due.
func (s *Scheduler) Calling(g *machine.Goroutine, timer machine.Ptr) {
	if setter := s.users[s.m.Serial(timer)]; setter != nil {
		s.pass(1)
		setter.Due, setter.overdue = decimal(s.now), false
		s.append(&visit{Turn: wire.Turn{Nanoseconds: "1", Starts: g.ID()}})
	}
}

// writeTimes lets an overdue timer be due just after the schedule.
func (s *Scheduler) writeTimes() {
	for _, v := range s.log {
		if v != nil && v.crept > 0 {
			v.Nanoseconds = decimal(v.crept)
		}
		if v != nil && v.overdue {
			v.Due = decimal(s.now + 1)
		}
	}
}
