package exhaustive

import (
	"go2pins/collapse"
	"go2pins/graph"
	"maps"
	"math/rand/v2"
	"testing"
)

type layout map[collapse.Place]collapse.ComponentID

func (l layout) after(edits []collapse.Edit) layout {
	next := maps.Clone(l)
	for _, edit := range edits {
		if next[edit.Place] = edit.Component; edit.Component == 0 {
			delete(next, edit.Place)
		}
	}
	return next
}

func TestStatesComeOutOfChunksAsTheyWentIn(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	someEdits := func() (edits []collapse.Edit) {
		for _, place := range random.Perm(60)[:random.IntN(4)] {
			edits = append(edits, collapse.Edit{Place: collapse.Place(place * place), Component: collapse.ComponentID(random.IntN(4) * random.IntN(1000))})
		}
		return edits
	}
	var in packer
	states, parent := map[graph.Node]layout{}, layout{}
	for range 10_000 {
		edits := someEdits()
		parent = parent.after(edits)
		in.follow(edits)
		for range random.IntN(3) {
			n, edits := graph.Node(len(states)^5), someEdits()
			states[n] = parent.after(edits)
			in.add(n, edits)
		}
	}
	if perState := in.bytes / int64(len(states)); perState > 30 {
		t.Errorf("a state of some 45 parts takes %d bytes", perState)
	}
	var out packer
	at := layout{}
	for _, p := range in.deliver(nil) {
		for u, isFirst := unpack(p), true; !u.isEmpty(); isFirst = false {
			n, edits := u.state(nil)
			if isFirst {
				edits = out.towards(edits)
			}
			if out.follow(edits); !maps.Equal(at.after(edits), states[n]) {
				t.Fatalf("state %d came out as %v, not %v", n, at.after(edits), states[n])
			}
			at = at.after(edits)
			delete(states, n)
		}
	}
	if len(states) > 0 {
		t.Errorf("%d states did not come out", len(states))
	}
}
