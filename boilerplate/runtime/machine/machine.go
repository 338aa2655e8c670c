// Package machine is the runtime of a model: memory that can be saved, hashed and restored, goroutines that can be
// suspended, channels, maps, timers and panics. It offers the moves that are possible in a state and makes the one
// that it is told to. It never chooses: searching is the job of package search.
//
// Generated functions take their arguments from IO and leave their results there. They run on the native stack until
// one must wait; then each caller sees Unwinding, saves its live variables and returns. Only the innermost frame is
// resumed, and the others as it returns to them.
package machine

import (
	"go2pins/heap"
	"go2pins/program"
	"io"
	"sync/atomic"
	"unsafe"
)

// Options stay the same throughout a search, and for the replay of what it found.
type Options struct {
	Stalls int
	// Jitter is the longest stall, in nanoseconds, after which a failure of a test counts.
	Jitter int64
	// Symmetric makes states equal that differ only in the order of their goroutines.
	Symmetric bool
	// Unreduced makes every operation on a channel or lock a scheduling point, even one that no other goroutine can see.
	Unreduced bool
	// Unmerged leaves out the reduction for exclusive channel ends.
	Unmerged bool
	// Observed says that formulae watch the run, so that no change of a variable of theirs may be skipped.
	Observed bool
	// Conflicts keeps recent accesses in the state, so that a search over states misses no race.
	Conflicts bool
	// Knowledge is what earlier runs found out about the sharing of memory.
	Knowledge Knowledge
	// Bytes bounds the memory of one state.
	Bytes int64
	// Stop interrupts a step that takes long.
	Stop *atomic.Bool
	Args []string
	// Tests may be nil.
	Tests *Tests
	// Environment has the form of os.Environ.
	Environment []string
	// Single says that there is only this run, in which a model should do what Go most likely does.
	Single bool
	// Stdout and Stderr may be nil.
	Stdout, Stderr io.Writer
}

// Machine is one thread's copy of the model.
type Machine struct {
	// These are for generated code.
	Unwinding bool
	Resuming  bool
	// Exposed says that the last Write was to shared memory.
	Exposed bool
	Fuel    int
	Calls   int
	// Site is the last call that the user's code made in this step.
	Site    SiteID
	IO      unsafe.Pointer
	Closure Ptr
	// Arguments is IO for the Go that the interpreter calls, since a native may find its callee's results in IO.
	Arguments unsafe.Pointer

	*program.Program
	Functions []func(*Machine)
	Options
	heap.Heap
	facts
	footprint

	goroutines []*Goroutine
	live       int
	timers     []timer
	bubbles    []bubble
	holders    []hold
	recent     []access
	ends       []exclusiveEnd
	tags       []Ptr

	current   *Goroutine
	evaluator Goroutine
	// merges counts the channel operations of this step that were no scheduling points.
	merges int
	// ready lists the goroutines that run in this step.
	ready  []*Goroutine
	chosen int
	// releasing is the guard that the release under way has given to this step's accesses.
	releasing Ptr
	spilled   []uint64
	marks     []int
	// resumed tells an operation that it is being repeated because it yielded.
	resumed bool
	// token is the function that may recover, from the moment a panic calls it until it has started.
	token, callee int
	booting       bool
	inBlackBox    bool
	inAtom        bool
	sawShared     bool
	assignment    assignment
	meter         workMeter
	// justLocked is the last lock that the running goroutine has taken in this step, while it holds it.
	justLocked Ptr

	// Ran has a bit for each goroutine that ran in the last step.
	Ran Set
	// Spun says that the last step ended in the middle of a long loop.
	Spun bool
	// Effort is the number of ordinary steps that the long loops and merged operations of the last one are worth.
	Effort int64
	// Launches counts the goroutines and timers' functions that the user's code has caused since Restart. Those of a
	// library's initialisation and of subtests are left out.
	Launches int
	// HasTestBegun says that the run since Restart has come to its test. Like Launches, it is no part of a state.
	HasTestBegun bool
	// Findings are those of the last step.
	Findings []Finding
	// Learned is Knowledge with what this machine has seen since.
	Learned     Knowledge
	Assumptions map[string]bool
	Skips       Skips

	omissions *omissions
	// initializer is the last that has asked whether it may run.
	initializer int
	journal     *Journal
	clocks      *clocks
	observer    Observer
	follower    Follower
	watchesAims bool
	nextID      int32
	encoder
	moves []Move
	times []int64
	rest  restWatch

	reinserted reinsertions
}

// facts is the part of a state that is neither memory nor goroutines.
type facts struct {
	spawned bool
	// started is set once the packages are initialised; isTest once the entry has turned out to be a test.
	started, isTest bool
	// isCut says that the run was cut short, and that only goroutines which are blocked for ever are left.
	isCut bool
	clockFacts
}

// Set is a set of goroutines by slot. The last bit stands for all further slots.
type Set = uint64

const Crowd Set = 1 << 63

func SetOf(slot int) Set { return 1 << min(slot, 63) }

// Image is a program after the initialisation of its packages. What exists by then is no part of a state until it is
// written to.
type Image struct {
	model   *Model
	objects heap.Image
	// Initial is the first state.
	Initial     []uint64
	assumptions map[string]bool
	omissions   *omissions
}

// Model is a generated program: its tables and its functions.
type Model struct {
	*program.Program
	Functions []func(*Machine)
}

func NewModel(tables []byte, functions []func(*Machine)) *Model {
	return &Model{program.Read(tables), functions}
}

func newMachine(p *Model, objects heap.Image, options Options) *Machine {
	m := &Machine{Program: p.Program, Functions: p.Functions, Heap: objects.NewHeap(), Assumptions: map[string]bool{}}
	m.codec = heap.NewCodec(&m.Heap)
	m.partners = map[uint32]uint32{}
	m.IO = unsafe.Pointer(&make([]uint64, p.IOSize/8+8)[0])
	m.Arguments = unsafe.Pointer(&make([]uint64, p.IOSize/8+8)[0])
	m.Configure(options)
	return m
}

// Configure sets the options for the runs to come.
func (m *Machine) Configure(options Options) {
	if options.Knowledge == nil {
		options.Knowledge = make(Knowledge, len(m.Classes))
	}
	if options.Stop == nil {
		options.Stop = new(atomic.Bool)
	}
	m.Options, m.Learned = options, options.Knowledge.Clone()
	m.Limit(options.Bytes)
}

// New returns a machine in the image's initial state.
func (image *Image) New(options Options) *Machine {
	m := newMachine(image.model, image.objects, options)
	m.omissions = image.omissions
	for text := range image.assumptions {
		m.Assumptions[text] = true
	}
	m.Restart(image)
	return m
}

// Restart goes back to the initial state, and turns clocks and the observer off.
func (m *Machine) Restart(image *Image) {
	m.clocks, m.observer, m.follower = nil, nil, nil
	m.watchesAims = false
	m.Load(image.Initial)
	m.nextID, m.Launches, m.HasTestBegun = 0, 0, false
	for _, g := range m.goroutines {
		m.nextID++
		g.id = m.nextID
	}
}

// Returned reports whether the entry is a test that has returned.
func (m *Machine) Returned() bool {
	return m.isTest && (len(m.goroutines) == 0 || m.goroutines[0].op == opNone)
}

// IsInitialized reports whether the packages are initialised.
func (m *Machine) IsInitialized() bool { return m.started }

// IsTest reports whether the entry is a test.
func (m *Machine) IsTest() bool { return m.isTest }

// Evaluate runs an atom. It may disturb the state, which must be loaded again. An atom that panics is false.
func (m *Machine) Evaluate(atom int) (value bool, problem *Ending) {
	if m.isCut {
		return false, &Ending{Kind: Void}
	}
	current, clocks, observer := m.current, m.clocks, m.observer
	g := &m.evaluator
	g.slot, g.stack = len(m.goroutines), g.stack[:0]
	g.Registers = Registers{op: opStart, a: m.newCall(m.CallClass, Ptr(m.Atoms[atom]))}
	m.inAtom, m.clocks, m.observer = true, nil, nil
	m.run(g)
	m.inAtom, m.current, m.clocks, m.observer = false, current, clocks, observer
	switch {
	case g.op == opNone:
		return *(*bool)(m.IO), nil
	case g.op == opEnd:
		return false, m.ending(g)
	}
	return false, &Ending{Kind: Unsupported, Message: "an atom that waits or chooses"}
}

// Assume lists a sentence among the assumptions of the result.
func (m *Machine) Assume(text string) {
	if !m.Assumptions[text] {
		m.Assumptions[string([]byte(text))] = true
	}
}
