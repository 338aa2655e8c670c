package machine

import "unsafe"

// A goroutine has one list of deferred calls. Those of one frame have the same level, and lie above its callers'.

// panicking is a panic or Goexit that is running deferred calls.
type panicking struct {
	next Ptr
	// recovery is that of the deferred call that is running.
	recovery Ptr
	value    Iface
	// depth is the height of the stack below the frame that runs the deferred calls.
	depth uint64
	state uint64
}

const (
	panicActive = iota
	panicRecovered
	panicGoexit
)

// recovered gives up the native stack once the model's has been cut back.
type recovered struct{}

func (m *Machine) deferred(p Ptr) *call { return (*call)(m.At(p)) }

// Level is the level for the deferred calls of a function that is starting.
func (m *Machine) Level() uint64 {
	if g := m.current; g.defers != 0 {
		return m.deferred(g.defers).level + 1
	}
	return 1
}

// HoldLevel is Level for a function whose loop bodies defer from inside an iterator, which must get a higher level.
func (m *Machine) HoldLevel() uint64 {
	level := m.Level()
	m.push(m.newCall(m.CallClass, 0), level, 0)
	return level
}

// Defer adds a call with the arguments in IO. If it may recover, recovery comes from Recovery.
func (m *Machine) Defer(function Ptr, level uint64, recovery Ptr, site SiteID) {
	m.push(m.recordCall(function, site), level, recovery)
}

func (m *Machine) push(record Ptr, level uint64, recovery Ptr) {
	var above Ptr
	below := m.current.defers
	for below != 0 && m.deferred(below).level > level {
		above, below = below, m.deferred(below).next
	}
	if recovery == 0 && below != 0 && m.deferred(below).level == level {
		recovery = m.deferred(below).recovery
	}
	c := m.deferred(record)
	c.next, c.level, c.recovery = below, level, recovery
	if above == 0 {
		m.current.defers = record
	} else {
		(*call)(m.Writable(above).Data()).next = record
	}
}

// Spill puts all native frames onto the stack. A run-time panic loses the native frames, so a function that may
// recover must first make sure that its callers are safe.
func (m *Machine) Spill() { m.yield(opSpill, 0, 0) }

// Recovery records how a frame that has just been resumed goes on after a recovered panic.
func (m *Machine) Recovery(site SiteID, frame unsafe.Pointer) Ptr {
	s := &m.Sites[site]
	p := m.New(s.Class, 8*uint64(len(s.Words)+2))
	saved := m.Object(p).Words()
	for i, index := range s.Words {
		saved[i] = *(*uint64)(unsafe.Add(frame, 8*index))
	}
	saved[len(s.Words)], saved[len(s.Words)+1] = uint64(site), uint64(len(m.current.stack))
	return p
}

// HoldRecovery gives the calls that a function's loop bodies defer the recovery of that function.
func (m *Machine) HoldRecovery(recovery Ptr) {
	(*call)(m.Writable(m.current.defers).Data()).recovery = recovery
}

func (m *Machine) runDeferred(record Ptr) {
	m.current.defers = m.deferred(record).next
	if class := m.ClassOf(record); class != m.CallClass {
		if m.here(m.Classes[class].Site); m.observer != nil {
			m.observer.Deferring(m.current, m.Classes[class].Site)
		}
		m.invoke(record)
	}
}

// RunDefers runs the deferred calls of a function that returns. It is repeated after it yields.
func (m *Machine) RunDefers(level uint64) {
	m.resumed = false
	for g := m.current; !m.Unwinding && g.defers != 0 && m.deferred(g.defers).level >= level; {
		m.runDeferred(g.defers)
	}
}

func (m *Machine) topPanic() *panicking { return (*panicking)(m.Writable(m.current.panics).Data()) }

// BeginPanic starts a panic, or a Goexit.
func BeginPanic(m *Machine, value Iface, goexit bool) (site int) {
	if !m.Resumed() {
		m.Spill()
		return 0
	}
	g := m.current
	p := m.New(m.PanicClass, uint64(unsafe.Sizeof(panicking{})))
	*(*panicking)(m.At(p)) = panicking{next: g.panics, value: value, depth: uint64(len(g.stack))}
	if g.panics = p; goexit {
		m.topPanic().state = panicGoexit
	}
	return int(m.UserSite())
}

// Unwind runs all deferred calls. It returns if none of them recovers.
func Unwind(m *Machine) {
	m.resumed = false
	for g := m.current; !m.Unwinding; {
		if top := m.topPanic(); top.state == panicRecovered {
			m.recover(g, top.recovery)
		}
		if g.defers == 0 {
			return
		}
		next := m.deferred(g.defers)
		m.topPanic().recovery, m.token = next.recovery, 0
		if next.function != 0 {
			m.token = m.FunctionOf(next.function)
		}
		m.runDeferred(g.defers)
	}
}

// recover goes on in the frame that deferred the recovering call, unless that would undo a Goexit: then it returns,
// and the Goexit goes on.
func (m *Machine) recover(g *Goroutine, recovery Ptr) {
	saved := m.Object(recovery).Words()
	depth := saved[len(saved)-1]
	for g.panics != 0 && m.topPanic().depth >= depth {
		if m.topPanic().state == panicGoexit {
			return
		}
		g.panics = m.topPanic().next
	}
	g.stack = append(g.stack[:depth], saved[:len(saved)-1]...)
	panic(recovered{})
}

// LeaveIfExiting ends the goroutine if what has just run its deferred calls is a Goexit.
func LeaveIfExiting(m *Machine) {
	if g := m.current; m.topPanic().state == panicGoexit {
		g.stack = g.stack[:0]
		panic(recovered{})
	}
}

// Claim reports whether a function that is starting was called by a panic, and so may recover.
func (m *Machine) Claim(function int) bool {
	claimed := m.token == function
	if claimed {
		m.token = 0
	}
	return claimed
}

// Delegate passes a wrapper's right to recover to the function that it calls; 0 is the one just looked up.
func (m *Machine) Delegate(claimed bool, function int) {
	if claimed {
		if m.token = function; function == 0 {
			m.token = m.callee
		}
	}
}

func (m *Machine) Recover(claimed bool) Iface {
	if !claimed || m.current.panics == 0 || m.topPanic().state != panicActive {
		return Iface{}
	}
	m.topPanic().state = panicRecovered
	return m.topPanic().value
}

// ClaimCall is Claim for the function that has just been called through a value.
func ClaimCall(m *Machine) bool { return m.Claim(m.callee) }

// DeferredRecover acts for the function that deferred it, unless a panic of that function runs it.
func DeferredRecover(m *Machine, claimed bool) {
	if !ClaimCall(m) {
		m.Recover(claimed)
	}
}
