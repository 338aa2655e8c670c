package graph

import (
	"math/bits"
	"sync"
	"sync/atomic"
)

// Crew is the threads that analyse a graph. Once stop is true, they give up, and what they return is worthless.
type Crew struct {
	Threads int
	Stop    func() bool
}

// alone is the crew for a small graph.
var alone = Crew{1, func() bool { return false }}

// share hands out the numbers below count in batches, from the top. Each thread gets its own function from start.
func (c Crew) share(count, batch int, start func() func(from, to int)) {
	var taken atomic.Int64
	InParallel(min(c.Threads, (count+batch-1)/batch), func(int) {
		for work := start(); !c.Stop(); {
			to := count - int(taken.Add(int64(batch))) + batch
			if to <= 0 {
				return
			}
			work(max(to-batch, 0), to)
		}
	})
}

// Sweep visits the vertices of a set from the highest down. Most edges lead to higher ones, so what is known of their
// targets is recent, and near in memory.
func (c Crew) Sweep(s VertexSet, start func() func(v uint32)) {
	c.share(len(s), 32, func() func(int, int) {
		visit := start()
		return func(from, to int) {
			for i := to - 1; i >= from; i-- {
				for word := atomic.LoadUint64(&s[i]); word != 0; {
					highest := bits.Len64(word) - 1
					word &^= 1 << highest
					visit(uint32(64*i + highest))
				}
			}
		}
	})
}

// InParallel runs work on so many threads, of which the caller's is one.
func InParallel(threads int, work func(thread int)) {
	var done sync.WaitGroup
	for i := 1; i < threads; i++ {
		done.Go(func() { work(i) })
	}
	work(0)
	done.Wait()
}
