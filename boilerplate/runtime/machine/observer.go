package machine

// Observer is told of each event of a run. A search has none, so it pays nothing for them.
type Observer interface {
	// Position is the length of the observer's log. A race names its accesses by it.
	Position() int32
	// Started has no parent for the function of a timer.
	Started(parent, child *Goroutine)
	Renamed(g *Goroutine, name string)
	// Runs says that g stands for a function from now on.
	Runs(g *Goroutine, function int)
	Exited(g *Goroutine)
	// Sampled gives the random number that the last choice, if any, has led to.
	Sampled(g *Goroutine, value uint64)
	// Accessed comes before a plain access to shared memory.
	Accessed(g *Goroutine, touch Touch)
	// WantsStack asks that the frames of an access at a site be on the goroutine's stack when Accessed is called.
	WantsStack(site SiteID) bool
	// Deferring comes before the call of the defer statement at a site.
	Deferring(g *Goroutine, site SiteID)
	// Settled says that the last store has its value in place, and that objects may now move.
	Settled()
	// Communicated has the index -1 for a default case, and no peer for an operation on a buffer.
	Communicated(g *Goroutine, index int, peer *Goroutine)
	Closed(g *Goroutine, ch Ptr, site SiteID)
	Operated(g *Goroutine, operation Operation, p Ptr)
	Chose(g *Goroutine, value, among int)
	// Marked is a step that the model puts into words itself.
	Marked(g *Goroutine, action string)
	Advanced(nanoseconds int64, stall bool)
	Failed(g *Goroutine, finding Finding)
	Ended(g *Goroutine, ending *Ending)
}

// Touch is a plain access. Racy says that the memory has been part of a race; Watched, that an atom reads it.
type Touch struct {
	At                   Ptr
	Site                 SiteID
	Write, Racy, Watched bool
}

// Operation is what a library model has done to an object.
type Operation uint8

const (
	Other Operation = iota
	Locked
	Unlocked
	Waited
	Signalled
	Atomically
	Slept
)

// Observe turns on the clocks, and tells an observer of all that follows. The machine must be in its initial state.
func (m *Machine) Observe(o Observer) {
	m.WatchRaces()
	m.observer = o
	m.follower, _ = o.(Follower)
}

// Note tells of an operation of the running goroutine.
func (m *Machine) Note(operation Operation, p Ptr) {
	if operation == Locked || operation == Unlocked {
		m.noteHolder(operation, p)
		m.noteLocking(operation, p)
	}
	if m.observer != nil {
		m.observer.Operated(m.current, operation, p)
	}
}

// Mark is a step of the running goroutine, in the model's own words.
func (m *Machine) Mark(action Str) {
	if m.observer != nil {
		m.observer.Marked(m.current, m.CopyString(action))
	}
}

// Rename gives the running goroutine its name in counterexamples.
func (m *Machine) Rename(name Str) {
	if m.observer != nil {
		m.observer.Renamed(m.current, m.CopyString(name))
	}
}

// RenameAfter is Rename with the name of a function value.
func (m *Machine) RenameAfter(function Ptr) {
	if m.observer != nil && function != 0 {
		m.observer.Runs(m.current, m.FunctionOf(function))
	}
}

// spillsForObserver reports that an access must be repeated once the native frames are on the stack.
func (m *Machine) spillsForObserver(site SiteID) bool {
	spills := m.observer != nil && m.Sites[site].Resumes && m.observer.WantsStack(site)
	if spills {
		m.Spill()
	}
	return spills
}

func (m *Machine) position() int32 {
	if m.observer == nil {
		return 0
	}
	return m.observer.Position()
}

// Serial tells an object from all others of an observed run, however it is numbered.
func (m *Machine) Serial(p Ptr) int { return m.clocks.shadow(p).serial }
