package graph

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
)

// randomGraph has edges that mostly lead a little ahead, as an exploration's do, and a share that lead back.
func randomGraph(random *rand.Rand, size int, back float64) (skeleton, VertexSet) {
	edges, among := make([][]uint32, size), NewVertexSet(size)
	reach := 1 + random.IntN(size)
	for v := 1; v < size; v++ {
		if random.IntN(20) > 0 {
			among.add(uint32(v))
		}
		for range random.IntN(5) {
			to := v + 1 + random.IntN(reach)
			if random.Float64() < back {
				to = max(v-random.IntN(reach), 0)
			}
			if to < size {
				edges[v] = append(edges[v], uint32(to))
			}
		}
	}
	return skeleton{size, func(from uint32, buffer []uint32) []uint32 { return append(buffer, edges[from]...) }}, among
}

type componentList []string

func (l *componentList) add(members []uint32) {
	*l = append(*l, fmt.Sprint(slices.Sorted(slices.Values(members))))
	slices.Sort(*l)
}

// byDefinition compares what each vertex can reach.
func byDefinition(k skeleton, among VertexSet) (all componentList) {
	reach := map[uint32]map[uint32]bool{}
	for v := range among.all {
		reach[v] = map[uint32]bool{}
		for queue := k.targets(v, nil); len(queue) > 0; queue = queue[1:] {
			if next := queue[0]; among.Has(next) && !reach[v][next] {
				reach[v][next], queue = true, k.targets(next, queue)
			}
		}
	}
	for v := range among.all {
		members := slices.DeleteFunc(slices.Collect(among.all), func(w uint32) bool { return !reach[v][w] || !reach[w][v] })
		if len(members) > 0 && members[0] == v {
			all.add(members)
		}
	}
	return all
}

func TestComponentsAreThoseOfTheDefinition(t *testing.T) {
	total := 0
	for seed := range uint64(3_000) {
		random := rand.New(rand.NewPCG(seed, 1))
		k, among := randomGraph(random, 2+random.IntN(40), random.Float64()/2)
		want := byDefinition(k, among)
		var plain, got componentList
		k.tarjan(alone.Stop, slices.Clone(among), make([]uint32, k.size), plain.add)
		k.Components(alone, among, func() func([]uint32) { return got.add })
		if total += len(want); !slices.Equal(got, want) || !slices.Equal(plain, want) {
			t.Fatalf("seed %d: got %v, and by Tarjan alone %v; want %v", seed, got, plain, want)
		}
	}
	if total < 1_000 {
		t.Errorf("the graphs have only %d components", total)
	}
}

func TestThreadsChangeNoComponent(t *testing.T) {
	largest := 0
	for seed := range uint64(40) {
		k, among := randomGraph(rand.New(rand.NewPCG(seed, 2)), 50_000, []float64{0, 0.001, 0.05, 0.4}[seed%4])
		var want, got componentList
		k.tarjan(alone.Stop, slices.Clone(among), make([]uint32, k.size), want.add)
		var mutex sync.Mutex
		k.Components(Crew{5, alone.Stop}, among, func() func([]uint32) {
			return func(members []uint32) {
				mutex.Lock()
				defer mutex.Unlock()
				largest = max(largest, len(members))
				got.add(members)
			}
		})
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: %d components, want %d", seed, len(got), len(want))
		}
	}
	if largest < 10_000 {
		t.Errorf("the largest component has only %d vertices", largest)
	}
}

func TestAChainOfComponentsIsSharedOut(t *testing.T) {
	const rings, length, threads = 64, 4_000, 4
	k := skeleton{1 + rings*length, func(from uint32, targets []uint32) []uint32 {
		first := from - (from-1)%length
		if targets = append(targets, first+from%length); from+length <= rings*length {
			targets = append(targets, from+length)
		}
		return targets
	}}
	all := NewVertexSet(k.size)
	for v := range uint32(rings * length) {
		all.add(v + 1)
	}
	for _, region := range k.split(Crew{threads, alone.Stop}, []VertexSet{slices.Clone(all)}) {
		if size := region.count(); size != rings*length/threads {
			t.Errorf("a region has %d vertices", size)
		}
	}
	var whole atomic.Int32
	k.Components(Crew{threads, alone.Stop}, all, func() func([]uint32) {
		return func(members []uint32) {
			if len(members) == length {
				whole.Add(1)
			}
		}
	})
	if whole.Load() != rings {
		t.Errorf("%d of the %d rings were found", whole.Load(), rings)
	}
}
