package machine

import (
	"fmt"
	"maps"
	"slices"

	"go2pins/heap"
	"go2pins/program"
)

// omissions are the initializers that come to something unsupported, with that ending. They are left out whole, and
// the variables that they may change get the size 0: any use of one then comes to the same ending, and no other use of
// memory pays for the check.
type omissions struct{ endings map[int]Ending }

// longestTrial bounds the steps in which an initialisation that starts goroutines or chooses is followed to its end.
const longestTrial = 100_000

// Boot initialises the packages, as far as that needs no choice, and stops before the entry.
func Boot(p *Model, entry string, options Options) *Image {
	options.Observed, options.Unreduced = false, false
	silent := options
	silent.Stdout, silent.Stderr = nil, nil
	omitted := &omissions{map[int]Ending{}}
	for {
		image, last := boot(p, entry, silent, omitted)
		m := image.New(silent)
		m.initializer = last
		if m.omitsOneMore() {
			continue
		}
		if options.Stdout != nil || options.Stderr != nil {
			image, _ = boot(p, entry, options, omitted)
		}
		for number, ending := range omitted.endings {
			image.assumptions[fmt.Sprintf("an initialiser of package %s that reaches %s, which is not modelled, changes only variables that are not used",
				p.Omissible[number].Package, ending.Message)] = true
		}
		return image
	}
}

func boot(p *Model, entry string, options Options, omitted *omissions) (image *Image, lastInitializer int) {
	m := newMachine(p, heap.Globals(p.Program), options)
	m.booting, m.isTest, m.omissions, m.initializer = true, entry != "main", omitted, -1
	g := m.newGoroutine()
	g.op, g.a = opStart, m.newCall(p.CallClass, Ptr(p.Starts[entry]))
	m.ready = append(m.ready, g)
	m.drain()
	m.Compact()
	objects := m.codec.Freeze()
	return &Image{model: p, objects: objects, Initial: m.Save(nil), assumptions: m.Assumptions, omissions: omitted}, m.initializer
}

// Enter makes a machine that has just been restarted run another test than the one that its image was booted for. The
// initialisation is the same for all, and the frame that waits for it holds nothing but its site.
func (m *Machine) Enter(test string) {
	if len(m.goroutines) > 0 && len(m.goroutines[0].stack) > 0 {
		m.goroutines[0].stack[0] = uint64(m.Entrance(test))
	}
}

// omitsOneMore follows the rest of the initialisation on one schedule. That of a program's own packages is a part of
// what main does, and is never left out.
func (m *Machine) omitsOneMore() bool {
	for steps := 0; !m.started && steps < longestTrial && !m.Stop.Load(); steps++ {
		moves := m.Moves()
		if len(moves) == 0 {
			break
		}
		if ending := m.Step(moves[0]); ending != nil {
			_, isOmitted := m.omissions.endings[m.initializer]
			if isOmitted || m.initializer < 0 || !m.isTest && m.Omissible[m.initializer].Own ||
				ending.Kind != Unsupported && ending.Kind != UnsupportedCall {
				break
			}
			m.omissions.endings[m.initializer] = *ending
			return true
		}
	}
	return false
}

// MayInitialize comes before each initializer that can be left out.
func MayInitialize(m *Machine, number int) bool {
	m.initializer = number
	_, isOmitted := m.omissions.endings[number]
	if isOmitted {
		for _, global := range m.Omissible[number].Changes {
			m.Resize(program.Global(global), 0)
		}
	}
	return !isOmitted
}

// refuseUninitialized ends the run if p is in a variable that an omitted initializer may change. A library's
// initializer is blamed on the user's code that depends on it.
func (m *Machine) refuseUninitialized(p Ptr, site SiteID) {
	for _, number := range slices.Sorted(maps.Keys(m.omissions.endings)) {
		if slices.ContainsFunc(m.Omissible[number].Changes, func(global int) bool { return program.Global(global).Object() == p.Object() }) {
			ending := m.omissions.endings[number]
			if !m.Sites[ending.Site].Own {
				m.refuse(ending.Kind, ending.Message, site)
			}
			panic(ending)
		}
	}
}
