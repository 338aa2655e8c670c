package ltsmin

import (
	"errors"
	"fmt"
	"go2pins/machine"
	"go2pins/search/cycles"
	"go2pins/wire"
	"math"
	"os"
	"slices"
	"time"
)

// driver checks one entry, in as many rounds as that takes.
type driver struct {
	*Foreign
	line     *line
	folder   string
	deadline time.Time
	// limit is the number of transitions that a round may take, or 0.
	limit               int64
	states, transitions int64
}

const (
	// firstLimit keeps a large or endless state space from holding up the samples and the formulae.
	firstLimit = 200_000
	// moreSamples is the number of steps that are sampled after a round has reached its limit.
	moreSamples = 400_000
)

var (
	// errAgain says that the terms have changed, so that no earlier round counts as a proof.
	errAgain = errors.New(string(byLearning))
	errLimit = errors.New(string(byLimit))
)

// drive reads a request, orders rounds in the folder that is its argument, and prints the response.
func drive(model *machine.Model, args []string) int {
	var request wire.Request
	in := wire.NewReader(os.Stdin)
	if err := in.Read(&request); err != nil || len(args) != 1 {
		fmt.Fprintln(os.Stderr, "expected a folder and a request:", err)
		return 2
	}
	d := &driver{
		line:     &line{answers: make(chan wire.Answer, 1)},
		folder:   args[0],
		deadline: time.Now().Add(time.Duration(request.Seconds * float64(time.Second))),
		limit:    firstLimit,
		Foreign:  NewForeign(model, &request),
	}
	go d.line.listen(in, d.Foreign)
	d.Prepare()
	wire.Write(os.Stdout, wire.Message{Response: d.respond(d.seek())})
	return 0
}

func (d *driver) respond(err error) *wire.Response {
	sampled := d.AdoptSamples()
	if err != nil {
		d.GiveUp(err.Error())
	}
	response := d.Response()
	response.States, response.Transitions = d.states, d.transitions
	for _, kind := range sampled {
		response.Notes = append(response.Notes, fmt.Sprintf("the %s was found by a random schedule, not by LTSmin", kind))
	}
	if err != nil && err != errLimit && len(response.Violations) > 0 {
		response.Limited, response.Notes = true, append(response.Notes, "other violations may exist: "+err.Error())
	}
	return response
}

// seek returns why it was not exhaustive, as a clause.
func (d *driver) seek() error {
	for {
		err := d.seekBuiltIn()
		for i := 0; i < len(d.Automata) && (err == nil || err == errLimit); i++ {
			if own := d.seekAccepted(i); own != nil {
				err = own
			}
		}
		if err == errLimit && !d.isSettled() {
			d.Sample(moreSamples)
		}
		switch {
		case err != nil && d.IsStopped() && !errors.Is(err, ErrGraphTooLarge):
			return errors.New(d.WhyStopped())
		case err == errAgain && d.isSettled():
			d.limit = firstLimit // only further kinds are left to find
		case err == errAgain:
			continue
		case err != errLimit || d.isSettled():
			return err
		case len(d.Automata) > 0:
			d.limit *= 16
		default:
			d.limit = 0
		}
	}
}

// play has LTSmin explore a space, and takes in what the workers learned.
func (d *driver) play(j job) (*space, *round, error) {
	j.Request, j.Terms, j.Seconds = d.Request, d.Terms(), time.Until(d.deadline).Seconds()
	j.Limit = d.limit / int64(max(d.Threads, 1))
	s := newSpace(&j, expanderOf(d.Search, j.Terms))
	if d.IsStopped() {
		return s, new(round), errors.New(d.WhyStopped())
	}
	r, err := d.line.run(d.folder, s, d.limit, false)
	if r.TraceLost {
		r.remove()
		j.Limit, j.Seconds = 4*d.limit, time.Until(d.deadline).Seconds()
		r, err = d.line.run(d.folder, s, j.Limit, true)
	}
	for _, one := range r.reports {
		d.Learn(one.Lessons)
	}
	return s, r, err
}

// shortfall says why a round that has found nothing proves nothing.
func (d *driver) shortfall(s *space, r *round) error {
	switch {
	case d.Outdates(s.Terms):
		return errAgain
	case !r.sum.Dropped:
		return nil
	case r.sum.Cut == byLimit:
		return errLimit
	}
	return errors.New(string(r.sum.Cut))
}

// seekBuiltIn finds at most one kind in a round, since LTSmin stops at the first violation.
func (d *driver) seekBuiltIn() error {
	s, r, err := d.play(job{Question: builtIn, Sought: d.Sought()})
	defer r.remove()
	if isWhole := err == nil && r.Trace == nil && !r.sum.Dropped; isWhole || r.States > d.states {
		d.states, d.transitions = r.States, r.sum.Transitions
	}
	if err != nil {
		return err
	}
	if r.Trace != nil {
		way, _, err := s.lasso(r.Trace, d.IsStopped)
		if err != nil {
			return err
		}
		kind := way[len(way)-1].kind
		d.Confirm(kind, d.ScheduleOf(s.Terms.Options, way.moves(), 0))
		d.Settle(kind)
		return errAgain
	}
	if !r.sum.Dropped && !d.Outdates(s.Terms) {
		// There is no race to find, but a sample may know of memory that must be a scheduling point all the same.
		d.Settle(wire.KindRace)
	}
	short := d.shortfall(s, r)
	if short == errAgain || !d.mindsEndlessRuns(r) {
		return short
	}
	again, err := r.examine(d.Foreign, s.Terms)
	switch {
	case again:
		return errAgain
	case err == ErrGraphTooLarge && short == nil:
		return d.excludeEndlessRuns()
	case err == ErrGraphTooLarge || err == nil:
		return short
	}
	return err
}

// mindsEndlessRuns reports that cycles can be violations, or can let the clock advance and so lead to further states.
func (d *driver) mindsEndlessRuns(r *round) bool {
	return r.sum.Deadlines || slices.ContainsFunc(d.Sought(), func(kind wire.Kind) bool {
		return kind == wire.KindDeadlock || kind == wire.KindLeak || kind == wire.KindLivelock
	})
}

// excludeEndlessRuns has LTSmin prove that there is no cycle, which needs no graph on this machine.
func (d *driver) excludeEndlessRuns() error {
	limit := d.limit
	d.limit = 0
	s, r, err := d.play(job{Question: depth, Depth: int32(min(d.states, math.MaxInt32-1))})
	d.limit = limit
	defer r.remove()
	if err == nil && (r.Trace != nil || r.sum.Dropped) {
		return fmt.Errorf("some runs may be endless, and %w", ErrGraphTooLarge)
	} else if err != nil {
		return err
	}
	return d.shortfall(s, r)
}

func (d *driver) seekAccepted(automaton int) error {
	if d.HasAccepted(automaton) {
		return nil
	}
	s, r, err := d.play(job{Question: formula, Automaton: automaton})
	defer r.remove()
	if err != nil {
		return err
	} else if r.Trace == nil {
		return d.shortfall(s, r)
	}
	stem, cycle, err := s.lasso(r.Trace, d.IsStopped)
	if err != nil {
		return err
	}
	// A run that rests on too little knowledge may skip the very state that satisfies the formula.
	if d.Learn(s.expander.Lessons()); d.Outdates(s.Terms) {
		return errAgain
	}
	if d.Fairness && slices.ContainsFunc(cycle, func(s step) bool { return s.movers&machine.Crowd != 0 }) {
		d.GiveUp(cycles.TooManyGoroutines)
		return nil
	}
	d.Accept(automaton, d.ScheduleOf(s.Terms.Options, append(stem.moves(), cycle.moves()...), len(cycle.moves())))
	return nil
}
