package engine

import (
	"maps"
	"math"
	"math/rand/v2"
	"testing"

	"go2pins/machine"
)

type layout map[machine.Place]machine.PartID

func (l layout) after(edits []machine.Edit) layout {
	next := maps.Clone(l)
	for _, edit := range edits {
		if next[edit.Place] = edit.Part; edit.Part == 0 {
			delete(next, edit.Place)
		}
	}
	return next
}

func TestStatesComeOutOfParcelsAsTheyWentIn(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	someEdits := func() (edits []machine.Edit) {
		for _, place := range random.Perm(60)[:random.IntN(4)] {
			edits = append(edits, machine.Edit{Place: machine.Place(place * place), Part: machine.PartID(random.IntN(4) * random.IntN(1000))})
		}
		return edits
	}
	var in packer
	states, parent := map[node]layout{}, layout{}
	for range 10_000 {
		edits := someEdits()
		parent = parent.after(edits)
		in.follow(edits)
		for range random.IntN(3) {
			n, edits := node(len(states)^5), someEdits()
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

func TestVarintsOfEveryLength(t *testing.T) {
	for value, size := range map[uint32]int{0: 1, 127: 1, 128: 2, 1<<14 - 1: 2, 1 << 14: 3, 1 << 21: 4, 1<<28 - 1: 4, 1 << 28: 5, math.MaxUint32: 5} {
		data := appendVarint(appendVarint(nil, value), math.MaxUint32)
		if got, end := varintAt(data, 0); got != value || end != size {
			t.Errorf("%d came back as %d in %d bytes, want %d bytes", value, got, end, size)
		}
	}
}
