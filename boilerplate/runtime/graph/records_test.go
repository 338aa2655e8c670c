package graph

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// recordOf gives each node a head that is common, rare or long, and now and then one that is larger than a block.
func recordOf(g *Graph, n Node) (labelNumber uint32, edges []Edge) {
	random := rand.New(rand.NewPCG(uint64(n), 3))
	count, kinds := random.IntN(3), 2
	if n%10_000 == 0 {
		count = blockSize
	} else if n%2 == 0 {
		count, kinds, labelNumber = random.IntN(longestHead), len(g.kinds.values), random.Uint32()
	}
	for range count {
		e := Edge{Kind: &g.kinds.values[random.IntN(kinds)]}
		if !e.Kind.Ends {
			e.Target = random.Uint32() >> random.IntN(32)
		}
		edges = append(edges, e)
	}
	return labelNumber, edges
}

func TestRecordsAreReadAsTheyWereWritten(t *testing.T) {
	const nodes, threads = 8 * mostHeads, 3
	g := &Graph{headNumbers: map[string]uint32{}}
	defer g.Release()
	g.growStarts(nodes + 1)
	for number := range int32(300) {
		g.kinds.values = append(g.kinds.values, EdgeKind{Slot: number, Ends: number%7 == 1})
	}
	InParallel(threads, func(thread int) {
		w := g.NewWriter()
		for n := Root + Node(thread); n < nodes; n += threads {
			labelNumber, edges := recordOf(g, n)
			w.Begin(n, labelNumber, len(edges))
			for _, e := range edges {
				if w.AddKind(uint32(e.Kind.Slot)); !e.Kind.Ends {
					w.AddTarget(e.Target)
				}
			}
			g.Store(&w)
		}
	})
	if len(g.heads) != mostHeads {
		t.Errorf("%d heads are shared, want %d", len(g.heads), mostHeads)
	}
	for n := Root; n < nodes; n++ {
		wantedLabel, wanted := recordOf(g, n)
		if labelNumber, edges := g.read(n, nil); labelNumber != wantedLabel || !slices.Equal(edges, wanted) {
			t.Fatalf("node %d has label %d and %d edges, or other targets; want %d and %d", n, labelNumber, len(edges), wantedLabel, len(wanted))
		}
	}
	if labelNumber, edges := g.read(nodes, nil); labelNumber != 0 || len(edges) != 0 {
		t.Errorf("a node that was not expanded has label %d and %d edges", labelNumber, len(edges))
	}
}
