package collapse

import (
	"go2pins/fingerprint"
	"go2pins/machine"
	"slices"
)

// cache is a tree of decisions. The way from its root is the number of goroutines, the records and a move; then each
// node names a place, and the component there picks the branch. A leaf is the effect that the step had when it read those
// components. Execution is deterministic, so it has that effect in every state that has them: the interleavings that make
// the states so many repeat the same few steps.
type transitionCache struct {
	// branches is a hash table, by node and component.
	branches []branch
	used     int
	nodes    uint32
	effects  []effect
	// weight is about the number of bytes in effects.
	weight int
	// context is the node for the present state's records, or 0.
	context uint32
}

type branch struct {
	key uint64
	// to is a node and asks its place; or asks is leaf, and to is the number of an effect.
	to   uint32
	asks Place
}

const (
	cacheRoot = 1
	leaf      = ^Place(0)
	// A cache starts again at these sizes: one that large is slower than the steps that it saves.
	mostBranches     = 1 << 19
	mostWeight       = 12 << 20
	longestFootprint = 1 << 14
)

func (t *transitionCache) forget() {
	if clear(t.branches); t.branches == nil {
		t.branches = make([]branch, 1<<10)
	}
	clear(t.effects)
	t.used, t.nodes, t.effects, t.weight, t.context = 0, cacheRoot, t.effects[:0], 0, 0
}

// find returns a branch, or the free one where it belongs.
func (t *transitionCache) find(node, value uint32) *branch {
	key, mask := uint64(node)<<32|uint64(value), uint64(len(t.branches)-1)
	for i := key * 0x9e3779b97f4a7c15 >> 40; ; i++ {
		if b := &t.branches[i&mask]; b.key == key || b.key == 0 {
			return b
		}
	}
}

// add returns a branch, which is made to lead to a new node or to the next effect if it is not there.
func (t *transitionCache) add(node, value uint32, asks Place) branch {
	b := t.find(node, value)
	if b.key != 0 {
		return *b
	}
	t.nodes++
	made := branch{uint64(node)<<32 | uint64(value), t.nodes, asks}
	if asks == leaf {
		made.to = uint32(len(t.effects))
	}
	*b = made
	if t.used++; 2*t.used > len(t.branches) {
		old := t.branches
		t.branches = make([]branch, 2*len(old))
		for _, b := range old {
			if b.key != 0 {
				*t.find(uint32(b.key>>32), uint32(b.key)) = b
			}
		}
	}
	return made
}

// A question is the branch that a move takes from the context, and for a rendezvous a second one.
type question struct{ first, second uint32 }

// observation is no move's question.
var observation = question{first: ^uint32(0) - 1}

func questionOf(move machine.Move) (q question, ok bool) {
	q.first = uint32(move.Slot-machine.Wait)<<16 | uint32(move.Choice+1)<<1
	if move.Partner >= 0 {
		q.first, q.second = q.first|1, uint32(move.Partner)<<16|uint32(move.PartnerCase)
	}
	return q, max(move.Slot, move.Choice, move.Partner, move.PartnerCase) < 1<<14
}

// start is the node and the value at which a question's own tree begins.
func (c *Cursor) start(q question) (node, value uint32) {
	t := &c.transitions
	if t.context == 0 {
		crowd := t.add(cacheRoot, uint32(c.live)<<1|uint32(one(c.isCrowded())), 0)
		t.context = t.add(crowd.to, uint32(c.at[machine.RecordsPlace]), 0).to
	}
	if q.first&1 == 0 {
		return t.context, q.first
	}
	return t.add(t.context, q.first, 0).to, q.second
}

func (c *Cursor) lookUp(q question) *effect {
	for node, value := c.start(q); ; {
		b := c.transitions.find(node, value)
		if b.key == 0 {
			return nil
		} else if b.asks == leaf {
			return &c.transitions.effects[b.to]
		}
		node, value = b.to, uint32(c.at[b.asks])
	}
}

// remember files an effect under the footprint of the step that has just been made.
func (c *Cursor) remember(q question, e *effect) {
	t := &c.transitions
	if t.used+longestFootprint+4 > mostBranches || t.weight > mostWeight {
		t.forget()
	}
	if c.mounter.Renumbered() || len(c.mounter.Footprint()) > longestFootprint {
		return
	}
	node, value := c.start(q)
	for _, place := range c.mounter.Footprint() {
		b := t.add(node, value, place)
		if b.asks != place { // a limit has cut one of the two steps short
			return
		}
		c.reach(place)
		node, value = b.to, uint32(c.at[place])
	}
	t.add(node, value, leaf)
	kept := *e
	kept.edits, kept.fresh = slices.Clone(e.edits), slices.Clone(e.fresh)
	t.effects, t.weight = append(t.effects, kept), t.weight+96+8*len(e.edits)+4*len(e.fresh)
}

// Outcome is what a move does in a state.
type Outcome struct {
	// Note is what describe said of the step when it was really made.
	Note uint32
	// Ends says that the run ends, so that there is no next state to have a Print.
	Ends  bool
	Print fingerprint.Fingerprint
}

// Step appends the edits that a move makes, and stays in the present state. If it has to make the step, it calls
// describe with the machine as the step has left it, of which only Ran and Findings may be read.
func (c *Cursor) Step(move machine.Move, describe func(machine.Move, *machine.Ending) uint32, edits []Edit) (Outcome, []Edit) {
	q, isAskable := questionOf(move)
	var e *effect
	if isAskable {
		e = c.lookUp(q)
	}
	if e == nil {
		c.track()
		ending := c.M.Step(move)
		c.mounter.Untrack()
		c.latest = effect{ends: true}
		if e = &c.latest; ending == nil {
			c.latest = c.cut()
		}
		if e.note = describe(move, ending); isAskable {
			c.remember(q, e)
		}
		c.undo()
		c.Executed++
	}
	if !e.relinks && !e.reorders {
		return Outcome{e.note, e.ends, c.print.Plus(e.gain)}, append(edits, e.edits...)
	}
	start := len(edits)
	edits, moves := c.relink(e, edits)
	if !moves {
		return Outcome{e.note, false, c.print.Plus(e.gain)}, edits
	}
	return Outcome{e.note, false, c.PrintAfter(edits[start:])}, edits
}

// Observe returns what look returns in the present state, or has returned in one that it could not tell from this. look
// must be the same at every call, and may use Evaluate.
func (c *Cursor) Observe(look func() uint32) uint32 {
	if e := c.lookUp(observation); e != nil {
		return e.note
	}
	c.track()
	e := effect{note: look()}
	c.mounter.Untrack()
	c.remember(observation, &e)
	c.undo()
	return e.note
}
