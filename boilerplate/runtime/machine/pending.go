package machine

import (
	"go2pins/program"
	"iter"
)

// What other packages may know of a goroutine.

// ID is 1 for the entry's goroutine; the others count up as they start. It lasts through Compact and Normalize, but not
// through Load.
func (g *Goroutine) ID() int32 { return g.id }

func (g *Goroutine) Slot() int { return g.slot }

// IsBackground reports that it may stay blocked without leaking.
func (g *Goroutine) IsBackground() bool { return g.background }

// IsNumbered reports that the program has asked who it is, as package testing does of a test.
func (g *Goroutine) IsNumbered() bool { return g.number != 0 }

// Running is the goroutine whose turn it is.
func (m *Machine) Running() *Goroutine { return m.current }

// Live is the number of goroutines.
func (m *Machine) Live() int {
	m.noteEverything()
	return m.live
}

// Goroutines lists those that exist, by slot.
func (m *Machine) Goroutines() iter.Seq[*Goroutine] {
	return func(yield func(*Goroutine) bool) {
		for _, g := range m.everyone() {
			if g.op != opNone && !yield(g) {
				return
			}
		}
	}
}

// Activity is the kind of a pending operation.
type Activity uint8

const (
	// Runnable stands for all that cannot block: a scheduling point, a choice, the end of the run.
	Runnable Activity = iota
	Awaiting
	Communicating
	Asleep
	// Quiescing waits until no other goroutine can run.
	Quiescing
)

// Mode is how a pending operation uses an object.
type Mode uint8

const (
	// Polling waits until a word has some value; Taking, in order with others, for what only one can have.
	Polling Mode = iota
	Taking
	Sending
	Receiving
)

// Target is an object of a pending operation. That of a case on a nil channel is 0.
type Target struct {
	Object Ptr
	Mode   Mode
}

// Pending is what a goroutine will do next.
type Pending struct {
	Activity Activity
	// Site is that of a select, whose cases the targets are.
	Site    SiteID
	Targets []Target
}

func (m *Machine) Pending(g *Goroutine) Pending {
	switch g.op {
	case opAwait:
		return Pending{Activity: Awaiting, Targets: []Target{{g.a, Polling}}}
	case opQueue:
		return Pending{Activity: Awaiting, Targets: []Target{{g.a, Taking}}}
	case opSelect:
		p := Pending{Activity: Communicating, Site: SiteID(g.b)}
		for i, c := range m.Sites[g.b].Cases {
			target := Target{m.channelOf(g, i), Receiving}
			if c.Send {
				target.Mode = Sending
			}
			p.Targets = append(p.Targets, target)
		}
		return p
	case opSleep:
		return Pending{Activity: Asleep}
	case opQuiet:
		return Pending{Activity: Quiescing}
	}
	return Pending{}
}

// IsBlocked reports that g waits for another goroutine or a timer.
func (m *Machine) IsBlocked(g *Goroutine) bool {
	return (g.op == opAwait || g.op == opQueue || g.op == opSelect) && len(m.appendMoves(nil, g, true)) == 0
}

// PlaceOf is the innermost site in the user's own code at which g runs or waits.
func (m *Machine) PlaceOf(g *Goroutine) SiteID {
	if g == m.current && g.op == opReady {
		return m.UserSite()
	}
	return m.UserSiteOf(g)
}

// PlaceOfSelect is PlaceOf for a goroutine whose select is being completed, perhaps before it has been suspended.
func (m *Machine) PlaceOfSelect(g *Goroutine) SiteID {
	if g == m.current && m.Site != 0 && len(m.ready) > 0 {
		return m.Site
	}
	return m.UserSiteOf(g)
}

// FunctionStarted is the function of a goroutine that has yet to run.
func (m *Machine) FunctionStarted(g *Goroutine) int { return m.FunctionOf(m.deferred(g.a).function) }

// ChannelState is what a channel holds, whether or not the program can see that.
func (m *Machine) ChannelState(ch Ptr) (length, capacity int, closed bool) {
	c := m.channel(ch)
	return int(c.length), c.capacity, c.closed
}

// Where is the line of the user's at which the goroutine in a slot stands, if there is one.
func (m *Machine) Where(slot int) *program.Location {
	return m.Locate(m.ownSite(m.UserSiteOf(m.goroutines[slot])))
}
