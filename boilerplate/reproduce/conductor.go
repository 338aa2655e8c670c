package reproduce

import (
	"runtime"
	"slices"
	"strconv"
	"sync/atomic"
	"unsafe"
)

// conductor gives one turn after the other, and waits after each until all goroutines are blocked. One goroutine owns it.
type conductor struct {
	plan
	out output
	// actors are the schedule's goroutines, by their numbers there; cast has them by Go's numbers.
	actors []actor
	cast   map[int64]*actor
	// awaited is the goroutine that the last turn has started by a timer, or 0.
	awaited int
	// seen are the goroutines at the last look.
	seen    []goroutine
	exiting atomic.Bool
}

type actor struct {
	real  int64
	turns []*turn
	// held waits for the first of turns; selecting is the turn of a select that has yet to take its case.
	held      *arrival
	selecting *turn
	moved     bool
}

func newConductor(p plan, out output) *conductor {
	c := &conductor{plan: p, out: out, cast: map[int64]*actor{}}
	for i, t := range p.turns {
		for len(c.actors) <= t.goroutine {
			c.actors = append(c.actors, actor{})
		}
		if t.goroutine != 0 {
			c.actors[t.goroutine].turns = append(c.actors[t.goroutine].turns, &p.turns[i])
		}
	}
	return c
}

func (c *conductor) conduct() {
	hideFromRaces()
	for i := range c.turns {
		c.settle()
		c.awaited = c.turns[i].starts
		if advanceClock(c.turns[i].nanoseconds); c.turns[i].goroutine != 0 {
			c.give(&c.turns[i], i < c.pending && !c.gates[c.turns[i].gate].optional)
		}
	}
	c.settle()
	for _, a := range c.actors {
		if a.selecting != nil {
			c.diverge(a.selecting, stuck)
		}
	}
	lifted.Store(true)
	c.runOut()
}

func (c *conductor) give(t *turn, required bool) {
	a := &c.actors[t.goroutine]
	if len(a.turns) == 0 || a.turns[0] != t { // an access that it has passed over
		return
	}
	for try := 0; required && a.held == nil && try < 500 && slices.ContainsFunc(c.seen, goroutine.waitsForSystem); try++ {
		pause(1000)
		c.settle()
	}
	a.turns = a.turns[1:]
	if held := a.held; held != nil {
		if a.held = nil; t.selects {
			a.selecting = t
		}
		held.reply(t)
	} else if required {
		c.diverge(t, absent)
	}
}

// settle returns when no goroutine can go on, or when some never stop.
func (c *conductor) settle() {
	for calm, spins, calls := 0, 0, 0; spins < 200 && calls < 10_000; {
		runtime.Gosched()
		if c.answer() && !lifted.Load() {
			calm = 0
			continue
		}
		switch c.seen = look(); {
		case slices.ContainsFunc(c.seen, goroutine.isInSystemCall):
			calm, calls = 0, calls+1
			pause(200)
		case slices.ContainsFunc(c.seen, goroutine.isBusy) || len(arrivals) > 0:
			calm, spins = 0, spins+1
		case calm > 0 || !slices.ContainsFunc(c.seen, goroutine.waitsForSystem):
			return
		default: // a look polls the network when it is over, so it takes another to see the effect
			calm++
		}
	}
}

// answer deals with those that have arrived, and reports whether there were any.
func (c *conductor) answer() bool {
	var batch []*arrival
	for len(arrivals) > 0 {
		a := <-arrivals
		takeOver(unsafe.Pointer(a))
		batch = append(batch, a)
	}
	// Goroutines that start at one moment have their numbers in the same order here and in the schedule.
	slices.SortStableFunc(batch, func(a, b *arrival) int { return int(a.goroutine - b.goroutine) })
	for _, a := range batch {
		if who := c.identify(a); a.question == moving {
			who.moved = true
		} else {
			c.hear(who, a)
		}
	}
	return len(batch) > 0
}

// identify takes a new goroutine for the awaited one, or else for the oldest of the schedule's that begins in the same way.
func (c *conductor) identify(a *arrival) *actor {
	if known := c.cast[a.goroutine]; known != nil {
		return known
	}
	fits := func(who actor) bool { return who.real == 0 && c.find(&who, a) >= 0 }
	index := c.awaited
	if index >= len(c.actors) || !fits(c.actors[index]) {
		if index = slices.IndexFunc(c.actors, fits); index < 0 {
			return &actor{}
		}
	}
	who := &c.actors[index]
	who.real, c.cast[a.goroutine] = a.goroutine, who
	return who
}

// find is the index of the turn that an arrival is about, or -1. The operands of a select may have turns before its own.
func (c *conductor) find(who *actor, a *arrival) int {
	for i, t := range who.turns {
		if t.gate == a.gate {
			return i
		}
		if !c.gates[t.gate].optional && (a.question != choosing || t.selects && who.real == 0) {
			break
		}
	}
	return -1
}

func (c *conductor) hear(who *actor, a *arrival) {
	switch index := c.find(who, a); {
	case a.question == taking:
		if t := who.selecting; t != nil && t.gate == a.gate {
			if who.selecting = nil; t.choice != a.index {
				c.diverge(t, otherCase)
			}
		}
		a.reply(nil)
	case index < 0:
		a.reply(nil)
	case a.question == passing:
		who.turns, who.held = who.turns[index:], a
	default:
		if who.turns[index].selects {
			who.selecting = who.turns[index]
		}
		a.reply(who.turns[index])
	}
}

// How a run can leave the schedule; src/confirm/verdict.ts has the same words.
const (
	absent    = "absent"
	stuck     = "stuck"
	otherCase = "otherCase"
)

// diverge ends the program, which could otherwise pass a select whose cases were hidden.
func (c *conductor) diverge(t *turn, how string) {
	c.out.tell(`{"diverged":{"turn":` + strconv.Itoa(t.number) + `,"how":"` + how + `"}}`)
	c.out.print("go2pins: the program has left the schedule at step " + strconv.Itoa(t.number) + ", at " + c.gates[t.gate].place + "\n")
	for _, g := range look() {
		if g.number == c.actors[t.goroutine].real {
			c.out.print("\n" + g.stack + "\n")
		}
	}
	exit(3)
}

// runOut lets the program run free. Unless it ends by itself, the clock runs on for more than a year.
func (c *conductor) runOut() {
	c.out.tell(`{"followed":true}`)
	for span := int64(1000); span < 1<<56 && (len(c.waiters) > 0 || !c.exiting.Load()); span *= 2 {
		advanceClock(span)
		c.settle()
	}
	if len(c.waiters) > 0 && c.showWaiters() || !c.exiting.Load() {
		exit(1)
	}
	close(finished)
}

// showWaiters reports whether the first is blocked where it should be. The others may have been freed since.
func (c *conductor) showWaiters() bool {
	if slices.ContainsFunc(c.seen, goroutine.waitsForSystem) {
		pause(50_000)
		c.settle()
	}
	var stacks string
	taken := map[int64]bool{}
	for _, w := range c.waiters {
		index := slices.IndexFunc(c.seen, func(g goroutine) bool { return !taken[g.number] && c.plays(g, w) && g.isBlockedAt(w) })
		if index >= 0 {
			taken[c.seen[index].number] = true
			stacks += "\n" + c.seen[index].stack + "\n"
		} else if stacks == "" {
			return false
		}
	}
	c.out.tell(`{"blocked":true}`)
	c.out.print(stacks)
	Blocked()
	return true
}

func (c *conductor) plays(g goroutine, w waiter) bool {
	if w.goroutine >= len(c.actors) || c.actors[w.goroutine].real == 0 {
		return c.cast[g.number] == nil
	}
	return c.actors[w.goroutine].real == g.number && !c.actors[w.goroutine].moved
}

// Blocked is a place for a debugger's breakpoint: it is called when the goroutines have been found blocked.
//
//go:noinline
func Blocked() {}
