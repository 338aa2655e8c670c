package engine

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// recordOf gives each node a head that is common, rare or long, and now and then one that is larger than a block.
func recordOf(g *graph, n node) (labelNumber uint32, edges []edge) {
	random := rand.New(rand.NewPCG(uint64(n), 3))
	count, kinds := random.IntN(3), 2
	if n%10_000 == 0 {
		count = blockSize
	} else if n%2 == 0 {
		count, kinds, labelNumber = random.IntN(longestHead), len(g.kinds.values), random.Uint32()
	}
	for range count {
		e := edge{kind: &g.kinds.values[random.IntN(kinds)]}
		if !e.kind.ends {
			e.target = random.Uint32() >> random.IntN(32)
		}
		edges = append(edges, e)
	}
	return labelNumber, edges
}

func TestRecordsAreReadAsTheyWereWritten(t *testing.T) {
	const nodes, threads = 8 * mostHeads, 3
	g := &graph{headNumbers: map[string]uint32{}}
	defer g.release()
	g.growStarts(nodes + 1)
	for number := range int32(300) {
		g.kinds.values = append(g.kinds.values, edgeKind{slot: number, ends: number%7 == 1})
	}
	inParallel(threads, func(thread int) {
		w := newRecordWriter()
		for n := root + node(thread); n < nodes; n += threads {
			labelNumber, edges := recordOf(g, n)
			w.begin(n, labelNumber, len(edges))
			for _, e := range edges {
				if w.addKind(uint32(e.kind.slot)); !e.kind.ends {
					w.addTarget(e.target)
				}
			}
			g.store(&w)
		}
	})
	if len(g.heads) != mostHeads {
		t.Errorf("%d heads are shared, want %d", len(g.heads), mostHeads)
	}
	for n := root; n < nodes; n++ {
		wantedLabel, wanted := recordOf(g, n)
		if labelNumber, edges := g.read(n, nil); labelNumber != wantedLabel || !slices.Equal(edges, wanted) {
			t.Fatalf("node %d has label %d and %d edges, or other targets; want %d and %d", n, labelNumber, len(edges), wantedLabel, len(wanted))
		}
	}
	if labelNumber, edges := g.read(nodes, nil); labelNumber != 0 || len(edges) != 0 {
		t.Errorf("a node that was not expanded has label %d and %d edges", labelNumber, len(edges))
	}
}
