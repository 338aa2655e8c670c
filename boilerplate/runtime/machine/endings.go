package machine

import (
	"fmt"
	"slices"
)

type EndingKind uint8

const (
	// Exit is the return of main or a call of os.Exit.
	Exit EndingKind = iota
	Panic
	Unsupported
	// UnsupportedCall is Unsupported for a function that a stub could replace. The message is its name.
	UnsupportedCall
	// Timing is a test's failure after a stall beyond the jitter.
	Timing
	Budget
	// Void ends a run that says nothing: the process would be over, or the search has learned that it must start again.
	Void
)

// Ending is the end of a run. A goroutine that comes to one offers it as a move, so that the others can still go first.
type Ending struct {
	Kind    EndingKind
	Message string
	Site    SiteID
	// Code is that of an Exit, as far as a system would pass it on.
	Code int16
	// Stall is the delay, in nanoseconds, that has led to a Timing, if that is known.
	Stall int64
	// Aside says that a goroutine without code of the user's came to something unsupported. Site is then the entry's.
	Aside bool
}

// Finding is a violation after which the run goes on.
type Finding struct {
	// Race has the two accesses, the earlier first; otherwise a test has failed.
	Race    *[2]Access
	Message string
	Site    SiteID
	// Memory tells apart the races whose accesses are not known.
	Memory uint64
}

// End ends the run at the running goroutine's place.
func (m *Machine) End(kind EndingKind, message string) {
	panic(Ending{Kind: kind, Message: message, Site: m.UserSite()})
}

// Unsupported ends the run at something that is not modelled.
func (m *Machine) Unsupported(what string, site SiteID) { m.refuse(Unsupported, what, site) }

// UnsupportedCall ends the run at a function that is not modelled.
func (m *Machine) UnsupportedCall(name string, site SiteID) { m.refuse(UnsupportedCall, name, site) }

func (m *Machine) refuse(kind EndingKind, what string, site SiteID) {
	if m.here(site); m.Site == 0 && m.Sites[m.UserSite()].Line == 0 {
		m.Site = site
	}
	m.End(kind, what)
}

func (m *Machine) stop(g *Goroutine, e Ending) {
	if m.readTime(); m.isPastTheEnd(g, &e) {
		g.op, g.stack = opNone, g.stack[:0]
		return
	}
	m.blameEntry(&e)
	m.Limit(0)
	message := m.NewString(e.Message + " ")
	m.Limit(m.Bytes)
	g.op, g.a, g.b = opEnd, message.P, uint64(uint16(e.Code))<<40|uint64(e.Kind)<<32|uint64(e.Site)
	if e.Aside {
		g.b |= asideBit
	}
	if e.Kind != Timing { // takeStock asks what its calls can reach
		g.stack, g.defers, g.panics = g.stack[:0], 0, 0
	}
}

func (m *Machine) ending(g *Goroutine) *Ending {
	length := int(m.Object(g.a).Size()) - 1
	return &Ending{EndingKind(g.b >> 32), m.CopyString(Str{P: g.a, N: length}), SiteID(uint32(g.b)), int16(g.b >> 40), m.delay, g.b&asideBit != 0}
}

const asideBit = 1 << 56

// blameEntry moves something unsupported from a library's own goroutine to the line at which the entry stands.
func (m *Machine) blameEntry(e *Ending) {
	if e.Kind != Unsupported && e.Kind != UnsupportedCall || m.Sites[e.Site].Own || m.inAtom || m.current == m.goroutines[0] {
		return
	}
	if site := m.UserSiteOf(m.visit(m.goroutines[0])); m.Sites[site].Own {
		e.Site, e.Aside = site, true
	}
}

// takeStock is the Choice of a move that, in place of an ending, leaves the goroutines that are blocked for ever by then.
const takeStock = 1

func (m *Machine) mayLeaveBlocked(last *Goroutine) bool {
	kind := EndingKind(last.b >> 32)
	return !m.Single && (kind == Timing && m.live > 1 || kind == Exit && m.leavesCycle(last))
}

// takeStock reports whether there are any. A test that fails after a stall is taken to stand still, with all that its
// calls can reach, so that nothing counts which only follows from its giving up.
func (m *Machine) takeStock(last *Goroutine, e *Ending) bool {
	var blocked []*Goroutine
	if m.everyone(); e.Kind == Exit {
		blocked = m.lockCycle()
	} else if blocked = m.lost(); len(blocked) == 0 {
		return false
	} else if m.observer != nil {
		m.observer.Failed(last, Finding{Message: e.Message, Site: e.Site})
	}
	m.cutShort(blocked)
	return true
}

// cutShort ends all timers, and all goroutines but some that are blocked for ever.
func (m *Machine) cutShort(blocked []*Goroutine) {
	for _, g := range m.everyone() {
		if g.op != opNone && !slices.Contains(blocked, g) {
			g.op = opNone
			m.exit(g)
		}
	}
	m.timers, m.bubbles, m.recent, m.isCut = m.timers[:0], m.bubbles[:0], m.recent[:0], true
}

// PendingEnding is an ending that some goroutine has come to, or nil.
func (m *Machine) PendingEnding() *Ending {
	for _, g := range m.goroutines {
		if g.op == opEnd {
			return m.ending(g)
		}
	}
	return nil
}

// The kinds of value that support.Fault makes for a run-time panic.
type faultKind int

const (
	faultRuntime faultKind = iota // a runtime.Error that starts with "runtime error: "
	faultPlain                    // any other runtime.Error
	faultAssertion
	faultString
)

type fault struct {
	kind    faultKind
	message string
}

func (m *Machine) fault(site SiteID, kind faultKind, format string, args ...any) {
	m.here(site)
	panic(fault{kind, fmt.Sprintf(format, args...)})
}

// Panic is the built-in panic. Like a run-time panic, it gives up the native stack; see Spill.
//
//go:noinline
func (m *Machine) Panic(value Iface, site SiteID) {
	m.here(site)
	panic(value)
}

// Throw makes the running goroutine panic with a string.
func (m *Machine) Throw(message string) { m.fault(0, faultString, "%s", message) }

//go:noinline
func (m *Machine) NilFault(site SiteID) {
	m.fault(site, faultRuntime, "invalid memory address or nil pointer dereference")
}

//go:noinline
func (m *Machine) DivideFault(site SiteID) { m.fault(site, faultRuntime, "integer divide by zero") }

//go:noinline
func (m *Machine) ShiftFault(site SiteID) { m.fault(site, faultRuntime, "negative shift amount") }

// NilReceiver checks the pointer through which a value method is called.
func (m *Machine) NilReceiver(p Ptr, receiver, method Str) Ptr {
	if p == 0 {
		name := m.String(receiver)
		short := name
		for i := range len(name) {
			if name[i] == '[' {
				break
			} else if name[i] == '.' {
				short = name[i+1:]
			}
		}
		m.fault(0, faultPlain, "value method %s.%s called using nil *%s pointer", name, m.String(method), short)
	}
	return p
}

// EnterBlackBox and LeaveBlackBox go round a native call, whose panic is the program's.
func (m *Machine) EnterBlackBox(site SiteID) { m.here(site); m.inBlackBox = true }
func (m *Machine) LeaveBlackBox()            { m.inBlackBox = false }

// Exit ends the program.
func (m *Machine) Exit(code int) { panic(Ending{Kind: Exit, Site: m.UserSite(), Code: int16(code)}) }

// Fail reports a test's failure. After a stall beyond the jitter it ends the run instead.
func (m *Machine) Fail(message string) {
	if m.readTime(); m.stalled || m.expired {
		panic(Ending{Kind: Timing, Message: message, Site: m.blamedSite()})
	}
	if m.hurried || m.spin.mayBeLate {
		panic(Ending{Kind: Budget, Message: "a failure after a long loop that reads the clock, for which the time passed in larger steps than it really does", Site: m.blamedSite()})
	}
	finding := Finding{Message: message, Site: m.blamedSite()}
	m.Findings = append(m.Findings, finding)
	if m.observer != nil {
		m.observer.Failed(m.current, finding)
	}
}

// blamedSite is the place of a test's failure: like Go, it passes over the functions that call Helper.
func (m *Machine) blamedSite() SiteID {
	for site := range m.Callers() {
		if s := &m.Sites[site]; s.Own && !m.Helpers[s.Function] {
			return site
		}
	}
	return m.UserSite()
}
