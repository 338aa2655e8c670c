package machine

import (
	"slices"
	"unsafe"

	"go2pins/program"
)

// Journal makes steps, and lists what each has touched and how it has ordered goroutines. Package search/stubborn
// decides from that which steps commute.
//
// A use of memory counts for the whole object unless it goes through Read or Write, so an operation that declares
// nothing conflicts with all others on its objects. Of the state outside memory, a change of the facts or timers is
// seen by comparison, and a look at everyone conflicts with every step. Code that only reads the time or a timer must
// say so, with readTime or useTimer.
type Journal struct {
	m      *Machine
	clocks clocks
	events []Event
	// operation is the first event of the operation that a model has begun.
	operation int
	timers    []uint64
	// numbered has the goroutines by number. That of one which has ended may have gone to another.
	numbered []*Goroutine
	// changed has, for each class, the parts that a step is known to write. Reads of the others are omitted.
	changed, omitted []uint64
	// HasUsedClock says that some step has had to do with a deadline.
	HasUsedClock bool
	// IsOutdated says that a read has been omitted which can conflict after all.
	IsOutdated bool
	// IsBroken says that a step could not be followed, since its objects were numbered again or it did not end.
	IsBroken bool
}

// mostEvents bounds a step that loops over shared memory.
const mostEvents = 1 << 18

// Clock is the number that stands for the clock among those of the goroutines.
const Clock = 0

type EventKind uint8

const (
	Touched EventKind = iota
	// Resumed says that the goroutine runs in this step.
	Resumed
	// Forked and Met have another goroutine.
	Forked
	Met
	// These have an address. Replaced is Released, after which earlier releases no longer count.
	Acquired
	Released
	Replaced
	// Sent has the position of the value in the buffer. Received has that of the freed room among all that is free.
	Sent
	Received
)

type Event struct {
	Kind             EventKind
	Goroutine, Other int32
	Class            ClassID
	Contact
}

// Contact is a use of a stretch of an object. Object 0 stands for what is not in memory.
type Contact struct {
	Object, From, To uint32
	Space            Space
	Effect           Effect
	Watch            Watch
}

// Space says what the offsets of a Contact count.
type Space uint8

const (
	Bytewise Space = iota
	// Ordering has the addresses that are released and acquired.
	Ordering
	channelParts
	clockParts
	goroutineNumbers
	addressTags
	// Everything conflicts with every step.
	Everything
)

// The parts of a channel. A send and a receive that can both go ahead touch different ones, and so commute.
const (
	head = iota
	tail
	closedness
	wholeChannel
)

// The parts of the clock.
const (
	timeOfDay = iota
	deadlineList
	wholeClock
)

type Effect uint8

const (
	Reads Effect = iota
	Writes
	// Counts commutes with itself and with Frees, as taking a read lock does.
	Counts
	// Frees only lets others go ahead: a step may always be moved before those of others as far as this is concerned.
	Frees
)

// Watch says how an access can be part of a race.
type Watch uint8

const (
	Unwatched Watch = iota
	Plainly
	// OnlyForRaces goes with an atomic operation or a lock, whose effect is another Contact.
	OnlyForRaces
)

func (c *Contact) Overlaps(d *Contact) bool {
	return c.Object == d.Object && c.Space == d.Space && c.From < d.To && d.From < c.To
}

func NewJournal(m *Machine) *Journal {
	j := &Journal{m: m, changed: make([]uint64, len(m.Classes)), omitted: make([]uint64, len(m.Classes))}
	j.clocks = clocks{m: m, journal: j}
	return j
}

// Configure starts afresh, with what has been learned.
func (j *Journal) Configure(options Options) {
	options.Conflicts, options.Symmetric, options.Unmerged = false, false, true
	j.m.Configure(options)
	for class, use := range options.Knowledge {
		j.changed[class] |= use.Written
	}
	clear(j.omitted)
	j.IsOutdated = false
}

// Load numbers the goroutines by slot, from 1. Those that later steps start count on from there.
func (j *Journal) Load(state []uint64) {
	m := j.m
	m.Load(state)
	for slot, g := range m.goroutines {
		g.id = int32(slot + 1)
	}
	m.nextID, j.numbered = int32(len(m.goroutines)), append(append(j.numbered[:0], nil), m.goroutines...)
}

// SlotOf is -1 for a goroutine that has ended.
func (j *Journal) SlotOf(number int32) int {
	if g := j.numbered[number]; g.id == number && g.op != opNone {
		return g.slot
	}
	return -1
}

// MoverOf is the number of a move's goroutine, or Clock.
func (j *Journal) MoverOf(move Move) int32 {
	if move.Slot < 0 {
		return Clock
	}
	return j.m.goroutines[move.Slot].id
}

// Step appends the events of a move.
func (j *Journal) Step(move Move, events []Event) ([]Event, *Ending) {
	m := j.m
	before, start, mover := m.facts, len(events), j.MoverOf(move)
	j.events, j.operation, j.timers = events, start, m.encodeTimers(j.timers[:0])
	j.HasUsedClock = j.HasUsedClock || len(m.timers) > 0
	m.journal, m.clocks = j, &j.clocks
	m.StartLog()
	ending := m.Step(move)
	j.flush()
	j.IsBroken = !m.EndLog() || j.IsBroken
	count := len(j.timers)
	if j.timers = m.encodeTimers(j.timers); move.Slot < 0 {
		j.events = slices.Insert(j.events, start, touch(Clock, 0, clockParts, 0, wholeClock, Writes))
	} else if !slices.Equal(j.timers[:count], j.timers[count:]) {
		j.events = slices.Insert(j.events, start, ChangeOfDeadlines(mover))
	}
	if before.spawned = m.spawned; before != m.facts {
		j.events = slices.Insert(j.events, start, touch(mover, 0, clockParts, timeOfDay, timeOfDay+1, Writes))
	}
	m.journal, m.clocks = nil, nil
	return j.events, ending
}

func touch(g int32, object uint32, space Space, from, to uint32, effect Effect) Event {
	return Event{Goroutine: g, Contact: Contact{Object: object, From: from, To: to, Space: space, Effect: effect}}
}

// ChangeOfDeadlines conflicts with the clock, and commutes with its like.
func ChangeOfDeadlines(g int32) Event {
	return touch(g, 0, clockParts, deadlineList, deadlineList+1, Counts)
}

// HasLostTimer reports that Save has found a timer to be garbage, which takes a deadline away.
func (j *Journal) HasLostTimer() bool {
	m := j.m
	return slices.ContainsFunc(m.timers, func(t timer) bool {
		return int(t.handle.Object()) >= m.ImageSize() && m.codec.NewNumber(t.handle.Object()) == 0
	})
}

func (j *Journal) add(e Event) {
	j.flush()
	j.events = append(j.events, e)
}

// flush enters the objects that have been used as a whole. What is done to a channel is entered by its parts.
func (j *Journal) flush() {
	j.m.TakeLog(func(p Ptr, written bool) {
		if effect := Reads; !j.isChannel(p) {
			if written {
				effect = Writes
			}
			j.touchBytes(j.m.current, p, program.LargestObject, effect, Unwatched)
		}
	})
}

func (j *Journal) isChannel(p Ptr) bool {
	return j.m.Classes[j.m.ClassOf(p)].Header == program.ChannelHeaderSize
}

// touchBytes joins an access to the last one where it can, as in a loop over an array.
func (j *Journal) touchBytes(g *Goroutine, p Ptr, size uint64, effect Effect, watch Watch) {
	e := touch(g.id, p.Object(), Bytewise, p.Offset(), p.Offset()+uint32(size), effect)
	if e.Class, e.Watch = j.m.ClassOf(p), watch; !j.matters(&e) {
		return
	}
	for i := len(j.events) - 1; i >= max(j.operation, len(j.events)-4) && j.events[i].Kind == Touched; i-- {
		last := &j.events[i]
		if last.Object == e.Object && last.Space == Bytewise && last.Effect == effect && last.Watch == watch &&
			last.Goroutine == g.id && last.From <= e.From && e.From <= last.To {
			last.To = max(last.To, e.To)
			return
		}
	}
	j.events = append(j.events, e)
}

// matters leaves out the accesses before there is a second goroutine, and those that nothing is known to conflict with.
func (j *Journal) matters(e *Event) bool {
	if !j.m.spawned {
		return false
	}
	parts, known := j.m.Classes[e.Class].Mask(e.From, uint64(e.To-e.From)), &j.m.Knowledge[e.Class]
	switch {
	case e.Watch == OnlyForRaces && parts&known.Plain&known.Atomic == 0:
		return false
	case e.Effect != Reads:
		j.changed[e.Class] |= parts
		j.IsOutdated = j.IsOutdated || parts&j.omitted[e.Class] != 0
	case parts&j.changed[e.Class] == 0:
		j.omitted[e.Class] |= parts
		return false
	}
	return true
}

// access is Read or Write of a shared object. One with a site is entered when it is checked for races.
func (j *Journal) access(p Ptr, size uint64, site SiteID, effect Effect) unsafe.Pointer {
	address := j.unlogged(p, size, site, effect)
	if site == 0 && !j.isChannel(p) {
		j.touchBytes(j.m.current, p, size, effect, Unwatched)
	}
	return address
}

func (j *Journal) unlogged(p Ptr, size uint64, site SiteID, effect Effect) unsafe.Pointer {
	m := j.m
	j.flush()
	m.PauseLog()
	defer func() { m.journal = j; m.ResumeLog() }()
	if m.journal = nil; effect == Reads {
		return m.Read(p, size, site)
	}
	return m.Write(p, size, site)
}

func (j *Journal) watched(g *Goroutine, p Ptr, size uint64, how mode) {
	effect, watch := Reads, Plainly
	if how&writing != 0 {
		effect = Writes
	}
	if how&atomically != 0 {
		watch = OnlyForRaces
	}
	j.flush()
	j.touchBytes(g, p, size, effect, watch)
}

func (j *Journal) order(kind EventKind, g *Goroutine, p Ptr) {
	if j.m.spawned || kind == Resumed {
		j.add(Event{Kind: kind, Goroutine: g.id, Contact: Contact{Object: p.Object(), From: p.Offset()}})
	}
}

func (j *Journal) release(g *Goroutine, p Ptr, replaces bool) {
	kind, effect := Released, Counts
	if replaces {
		kind, effect = Replaced, Writes
	}
	if j.m.spawned {
		j.add(touch(g.id, p.Object(), Ordering, p.Offset(), p.Offset()+1, effect))
		j.order(kind, g, p)
	}
}

// pair takes no goroutine for the clock.
func (j *Journal) pair(kind EventKind, g, other *Goroutine) {
	e := Event{Kind: kind, Goroutine: Clock, Other: other.id}
	if g != nil {
		e.Goroutine = g.id
	}
	if j.add(e); kind == Forked {
		j.numbered = append(j.numbered, other)
	}
}

// resume comes before the running goroutine changes.
func (j *Journal) resume(g *Goroutine) {
	j.order(Resumed, g, 0)
	j.operation = len(j.events)
}

// note enters a use of something other than memory by the running goroutine.
func (m *Machine) note(p Ptr, space Space, from, to uint32, effect Effect) {
	if m.journal != nil && (m.spawned || space != Ordering) {
		m.journal.add(touch(m.current.id, p.Object(), space, from, to, effect))
	}
}

func (m *Machine) noteNumber(number uint8, effect Effect) {
	m.note(0, goroutineNumbers, uint32(number), uint32(number)+1, effect)
}

func (m *Machine) noteEverything() { m.note(0, Everything, 0, 1, Writes) }

func (m *Machine) readTime() { m.note(0, clockParts, timeOfDay, timeOfDay+1, Reads) }

// useDeadline stands for starting, stopping or asking about one deadline, which commutes with the like for any other.
func (m *Machine) useDeadline() {
	if m.journal != nil {
		m.journal.HasUsedClock = true
	}
	m.readTime()
	m.note(0, clockParts, deadlineList, deadlineList+1, Counts)
}

func (m *Machine) useTimer(handle Ptr) {
	m.useDeadline()
	m.note(handle, channelParts, 0, wholeChannel, Writes)
}

// BeginOperation starts an operation of a model, at whose end it declares the effect of all that it has done
// to some bytes since then, or since it was last suspended.
func BeginOperation(m *Machine) {
	if j := m.journal; j != nil {
		j.flush()
		j.operation = len(j.events)
	}
}

// EndRelease declares an operation that only lets others go ahead.
func EndRelease(m *Machine, p Ptr, size uintptr) { m.endOperation(p, size, Frees) }

// EndCount declares one that commutes with its like, and with releases.
func EndCount(m *Machine, p Ptr, size uintptr) { m.endOperation(p, size, Counts) }

// EndAddition takes an addition whose sum is not used for one that acquires nothing. So its order among its like orders
// nothing else, and a race that only some of those orders have is still suspected.
func EndAddition(m *Machine, p Ptr, size uintptr, isUsed bool) {
	if j := m.journal; j != nil && !isUsed {
		kept := slices.DeleteFunc(j.events[j.operation:], func(e Event) bool {
			return e.Kind == Acquired || e.Kind == Touched && e.Space == Ordering && e.Effect == Reads
		})
		j.events = j.events[:j.operation+len(kept)]
		m.endOperation(p, size, Counts)
	}
}

// IsResultUsed is replaced by false in the copies that src/compile/passes/results.ts makes.
func IsResultUsed(*Machine) bool { return true }

func (m *Machine) endOperation(p Ptr, size uintptr, effect Effect) {
	j := m.journal
	if j == nil {
		return
	}
	for i := j.operation; i < len(j.events); i++ {
		e := &j.events[i]
		within := e.Object == p.Object() && p.Offset() <= e.From && e.To <= p.Offset()+uint32(size)
		if e.Kind == Touched && e.Watch == Unwatched && (within && (e.Space == Bytewise || effect == Frees) || e.Space == goroutineNumbers) {
			e.Effect = effect
		}
	}
	BeginOperation(m)
}
