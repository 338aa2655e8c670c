package machine

import (
	"fmt"
	"go2pins/heap"
	"runtime"
	"slices"
	"unsafe"
)

// op is what a goroutine will do next.
type op uint8

const (
	opNone op = iota // a free slot
	// These two can go on without a choice, and so never appear in a state between steps. a is a call, or operands.
	opStart
	opReady
	opPoint  // a scheduling point
	opAwait  // until the word at a, masked by the upper half of b, equals the lower half
	opQueue  // opAwait, for what only one goroutine at a time can have
	opSelect // a holds the operands, b the site
	opChoose // among b values
	opSleep  // for b nanoseconds
	opQuiet  // until the others in its bubble are durably blocked
	opEnd    // the run: a is the message, b the kind and the site
	opSpill  // only to get the native frames onto the stack
	opPause  // out of fuel
)

// Registers are a goroutine's part of the state, apart from its stack.
type Registers struct {
	op op
	// rank is not 0 for a goroutine that is known to be parked, because time has passed since it blocked. Lower
	// ranks were first. Any other goroutine may or may not have arrived at its operation yet.
	rank uint16
	// number is 0 until the program asks who the goroutine is; see Number.
	number uint8
	bubble bubbleID
	// isActive says that it has run late in a restless program; see afterlife.go.
	isActive bool
	// background goroutines descend from the initialisation of a package and not from the entry.
	background     bool
	a              Ptr
	b              uint64
	defers, panics Ptr
}

type Goroutine struct {
	Registers
	stack []uint64

	// These are no part of the state.
	// home is the slot that it was made for, which only PassLead takes it from.
	slot, home int
	id         int32
	key        uint64
	isCopy     bool
	aim        Aim
	// component names what a Mounter has put here, or only its registers if isSketch is set.
	component uint32
	isSketch  bool
	// These tell the Mounter what a step has done; see footprint.
	isVisited, hasRun bool
	before            Registers
}

// call is the start of a record for a go or defer statement; the arguments follow.
type call struct {
	next, function, recovery Ptr
	level                    uint64
}

const callSize = uint64(unsafe.Sizeof(call{}))

func (m *Machine) appendGoroutine() *Goroutine {
	slot := len(m.goroutines)
	if slot < cap(m.goroutines) && m.goroutines[:slot+1][slot] != nil {
		m.goroutines = m.goroutines[:slot+1]
	} else {
		m.goroutines = append(m.goroutines, &Goroutine{slot: slot, home: slot})
	}
	return m.goroutines[slot]
}

const mostGoroutines = 1 << 20

func (m *Machine) newGoroutine() *Goroutine {
	if m.live >= mostGoroutines {
		m.End(Budget, "more than a million goroutines")
	}
	var g *Goroutine
	m.those(Occupied)
	// Slot 0 stays the entry's. Searching for a free slot is pointless if there is at most that one.
	for slot := 1; slot < len(m.goroutines) && g == nil && m.live < len(m.goroutines); slot++ {
		if m.goroutines[slot].op == opNone && m.goroutines[slot] != m.current {
			g = m.goroutines[slot]
		}
	}
	if g == nil {
		g = m.appendGoroutine()
	}
	m.live++
	m.nextID++
	m.visit(g)
	g.Registers, g.stack, g.id = Registers{}, g.stack[:0], m.nextID
	return g
}

func (m *Machine) newCall(class ClassID, function Ptr) Ptr {
	p := m.New(class, uint64(m.Classes[class].Stride))
	(*call)(m.At(p)).function = function
	return p
}

// recordCall makes a record of the call whose arguments are in IO.
func (m *Machine) recordCall(function Ptr, site SiteID) Ptr {
	class := m.Sites[site].Class
	p, size := m.newCall(class, function), uint64(m.Classes[class].Stride)-callSize
	copy(Bytes(m.At(p+Ptr(callSize)), size), Bytes(m.IO, size))
	return p
}

func (m *Machine) invoke(record Ptr) {
	o := m.Object(record)
	size := uint64(o.Size()) - callSize
	copy(Bytes(m.IO, size), Bytes(unsafe.Add(o.Data(), callSize), size))
	m.Func((*call)(o.Data()).function, 0)(m)
}

// Go starts a goroutine with the arguments in IO. No other goroutine can tell when that happens, so it is no
// scheduling point, and the new goroutine runs up to its first one within this step.
func (m *Machine) Go(function Ptr, site SiteID) {
	if m.booting { // the image must end here, or races with the new goroutine's first step would go unseen
		m.yield(opPoint, 0, 0)
		return
	}
	if m.areCounted() && !m.resumed && !m.isAlone() {
		m.yield(opPoint, 0, 0)
		return
	}
	if m.yieldsBeforeRelease(0, false) {
		return
	}
	if function == 0 {
		m.End(Panic, "fatal error: go of nil func value")
	}
	m.here(site)
	m.Reach(site)
	m.countLaunch()
	m.forget(m.current)
	child := m.spawn(m.recordCall(function, site), m.current.background || !m.started)
	child.bubble = m.current.bubble
	if m.clocks != nil {
		m.clocks.fork(m.current, child)
	}
	if m.observer != nil {
		m.observer.Started(m.current, child)
	}
	if m.follower != nil && m.Sites[site].Column != 0 {
		m.follower.Launched(child, site)
	}
}

func (m *Machine) countLaunch() {
	if m.started || m.Sites[m.UserSite()].Own {
		m.Launches++
	}
}

func (m *Machine) spawn(record Ptr, background bool) *Goroutine {
	m.spawned = true
	m.Publish(record, uint64(m.Object(record).Size()))
	g := m.newGoroutine()
	g.op, g.a, g.background = opStart, record, background
	m.ready = append(m.ready, g)
	return g
}

func (m *Machine) wake(g *Goroutine) {
	g.op, g.b, g.rank = opReady, 0, 0
	m.ready = append(m.ready, g)
}

// Func returns the code of a function value, ready to be called.
func (m *Machine) Func(value Ptr, site SiteID) func(*Machine) {
	m.callee = m.FunctionOf(m.NotNil(value, site))
	m.Closure = value
	return m.Functions[m.callee]
}

// FunctionOf is the number of a function value's code.
func (m *Machine) FunctionOf(value Ptr) int {
	if value.Object() == 0 {
		return int(value)
	}
	return *(*int)(m.At(value))
}

func (m *Machine) yield(op op, a Ptr, b uint64) {
	g := m.current
	g.op, g.a, g.b, g.aim = op, a, b, 0
	m.Unwinding = true
}

// Resumed reports, once, that the operation that asks has yielded and is now being repeated.
func (m *Machine) Resumed() bool {
	resumed := m.resumed
	m.resumed = false
	return resumed
}

// Suspend saves the live variables of a frame.
//
//go:noinline
func (m *Machine) Suspend(site SiteID, frame unsafe.Pointer) {
	m.marks = append(m.marks, len(m.spilled))
	for _, index := range m.Sites[site].Words {
		m.spilled = append(m.spilled, *(*uint64)(unsafe.Add(frame, 8*index)))
	}
	m.spilled = append(m.spilled, uint64(site))
}

// Resume fills a frame from the top of the stack, and says where to go on.
//
//go:noinline
func (m *Machine) Resume(frame unsafe.Pointer) SiteID {
	g := m.current
	id := SiteID(g.stack[len(g.stack)-1])
	site := &m.Sites[id]
	start := len(g.stack) - 1 - len(site.Words)
	for i, index := range site.Words {
		*(*uint64)(unsafe.Add(frame, 8*index)) = g.stack[start+i]
	}
	g.stack, m.Resuming, m.resumed = g.stack[:start], false, site.Retries
	if site.Own {
		m.Site = id
	}
	return id
}

// stackSpilled moves the frames that were saved, innermost first, onto the stack.
func (m *Machine) stackSpilled(g *Goroutine) {
	end := len(m.spilled)
	for i := len(m.marks) - 1; i >= 0; i-- {
		g.stack = append(g.stack, m.spilled[m.marks[i]:end]...)
		end = m.marks[i]
	}
	m.spilled, m.marks, m.Unwinding = m.spilled[:0], m.marks[:0], false
}

// drain runs the goroutines that can go on without a choice.
func (m *Machine) drain() {
	for m.merges = 0; len(m.ready) > 0; {
		for i := 0; i < len(m.ready); i++ {
			m.run(m.ready[i])
		}
		if m.ready = m.ready[:0]; len(m.ends) > 0 {
			m.wakeExclusive()
		}
	}
	for i := range m.ends {
		m.ends[i].stirred = false
	}
	if len(m.recent) > 0 {
		m.settle()
	}
}

// run lets a goroutine run until it yields or ends.
func (m *Machine) run(g *Goroutine) {
	if m.journal != nil {
		m.journal.resume(g)
	}
	m.current, m.Site, m.token, m.sawShared, m.resumed = g, 0, 0, false, false
	m.Fuel, m.Calls, g.hasRun, m.assignment, m.justLocked = fuel, calls, true, assignment{}, 0
	m.meter = workMeter{fuel: fuel}
	m.Ran |= SetOf(g.slot)
	isLeaving := g.op == opReady && len(g.stack) == 0
	g.isActive = m.ticks > mostTicks/2
	var loop loopWatch
	var thrown any
	for {
		if thrown = m.attempt(g, thrown); thrown != nil {
			continue
		}
		if g.op == opPause {
			m.countRounds()
			m.pause(g, &loop)
			m.meter.fuel = m.Fuel
		} else if g.isAtReading() && m.looksForSpin() {
			m.lookForSpin(g)
		}
		if g.op != opSpill {
			break
		}
	}
	m.noteWork()
	if m.observer != nil {
		m.observer.Settled()
	}
	if g.op == opNone && !isLeaving && g.slot != 0 && m.areCounted() && !m.inAtom {
		g.op, g.a, g.b = opPoint, 0, 0
	} else if g.op == opNone && !m.inAtom {
		m.exit(g)
	}
}

// attempt goes on until the goroutine yields or ends, or the native stack is given up by a panic, which it returns.
func (m *Machine) attempt(g *Goroutine, previous any) (thrown any) {
	finished := false
	defer func() {
		if !finished {
			thrown = recover()
			m.spilled, m.marks, m.Unwinding, m.Resuming, m.resumed = m.spilled[:0], m.marks[:0], false, false, false
		}
	}()
	starting := g.op == opStart
	g.op = opReady
	if previous != nil {
		m.catch(g, previous)
	} else if starting {
		record := g.a
		g.a = 0
		m.Site = m.ownSite(m.Classes[m.ClassOf(record)].Site)
		m.invoke(record)
	}
	for g.op == opReady && len(g.stack) > 0 {
		m.Resuming = true
		m.Functions[m.Sites[g.stack[len(g.stack)-1]].Function](m)
	}
	if g.op == opReady {
		g.op = opNone
	}
	m.stackSpilled(g)
	finished = true
	return nil
}

func (m *Machine) catch(g *Goroutine, thrown any) {
	ResetAssignment(m)
	if m.inBlackBox {
		m.inBlackBox = false
		kind, message := faultString, fmt.Sprint(thrown)
		if _, ok := thrown.(runtime.Error); ok {
			kind = faultPlain
		}
		thrown = fault{kind, message}
	}
	switch thrown := thrown.(type) {
	case recovered:
	case fault:
		*(*int)(m.IO) = int(thrown.kind)
		*(*Str)(unsafe.Add(m.IO, 8)) = m.NewString(thrown.message)
		m.Functions[m.Support.Fault](m)
	case Iface:
		*(*Iface)(m.IO) = thrown
		m.Functions[m.Support.Panic](m)
	case Ending:
		m.stop(g, thrown)
	case heap.Exhausted:
		m.stop(g, Ending{Kind: Budget, Message: string(thrown), Site: m.UserSite()})
	default:
		m.stop(g, Ending{Kind: Unsupported, Message: fmt.Sprintf("a fault of go2pins itself (%v)", thrown), Site: m.UserSite()})
	}
}

func (m *Machine) exit(g *Goroutine) {
	if m.observer != nil {
		m.observer.Exited(g)
	}
	g.a, g.b, g.defers, g.panics, g.background, g.stack = 0, 0, 0, 0, false, g.stack[:0]
	if g.number != 0 {
		m.noteNumber(g.number, Counts)
	}
	if g.bubble != outside && m.clocks != nil {
		m.clocks.release(g, Ptr(g.bubble), false)
	}
	g.number, g.bubble, g.isActive, g.rank = 0, outside, false, 0
	m.holders = slices.DeleteFunc(m.holders, func(h hold) bool { return h.owner == g })
	if g.slot == 0 && m.isTest {
		m.testHasReturned()
	}
	m.live--
	m.orphan(g)
}

func (m *Machine) ownSite(site SiteID) SiteID {
	if m.Sites[site].Own {
		return site
	}
	return 0
}

func (m *Machine) here(site SiteID) {
	if m.Sites[site].Own {
		m.Site = site
	}
}

// UserSite is the innermost place in the user's own code at which the running goroutine is.
func (m *Machine) UserSite() SiteID {
	if m.Site != 0 {
		return m.Site
	}
	return m.UserSiteOf(m.current)
}

func (m *Machine) UserSiteOf(g *Goroutine) SiteID {
	var innermost SiteID
	for site := range m.Frames(g) {
		if m.Sites[site].Own {
			return site
		} else if innermost == 0 || m.Sites[innermost].Line == 0 {
			innermost = site
		}
	}
	return innermost
}

// Frames lists the sites on a goroutine's stack, innermost first.
func (m *Machine) Frames(g *Goroutine) func(func(SiteID) bool) {
	return func(yield func(SiteID) bool) {
		for top := len(g.stack); top > 0 && yield(SiteID(g.stack[top-1])); {
			top -= len(m.Sites[g.stack[top-1]].Words) + 1
		}
	}
}

// Callers lists the sites of the running goroutine's saved frames, innermost first: all of them after Spill.
func (m *Machine) Callers() func(func(SiteID) bool) { return m.Frames(m.current) }
