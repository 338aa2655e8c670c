package engine

import (
	"runtime"
	"sync"
	"sync/atomic"

	"go2pins/machine"
)

// node numbers a state. 0 is none.
type node = uint32

// table maps states to nodes, without locks. It keeps 96 bits of a fingerprint: among a billion states, the chance
// that two are taken for one is below 10^-11. It grows only while no worker runs.
//
// It has shards so that growing needs room for a second copy of one of them only.
type table struct {
	shards [1 << shardBits]shard
	slots  int
}

type shard []slot

const shardBits = 4

// A slot is claimed through key; rest has the other 32 bits and the node, and is 0 until the claimer has written it.
type slot struct{ key, rest atomic.Uint64 }

// insert returns the node of a state, which is fresh if the state is new.
func (t *table) insert(print machine.Fingerprint, fresh node) node {
	return t.shards[print[0]>>(64-shardBits)].insert(print, fresh)
}

func (slots shard) insert(print machine.Fingerprint, fresh node) node {
	key, check := print[0]|1, print[1]&^0xffffffff
	for i := key << shardBits >> 32 * uint64(len(slots)) >> 32; ; i++ {
		if i == uint64(len(slots)) {
			i = 0
		}
		s := &slots[i]
		found := s.key.Load()
		if found == 0 && s.key.CompareAndSwap(0, key) {
			s.rest.Store(check | uint64(fresh))
			return fresh
		} else if found == 0 {
			found = s.key.Load()
		}
		if found != key {
			continue
		}
		rest := s.rest.Load()
		for ; rest == 0; rest = s.rest.Load() {
			runtime.Gosched()
		}
		if rest&^0xffffffff == check {
			return node(rest)
		}
	}
}

// grow moves to a table of the given size. Slots are in the order of their keys, so both are walked in sequence.
func (t *table) grow(size, threads int) {
	var taken atomic.Int32
	var done sync.WaitGroup
	for range min(threads, 4) {
		done.Go(func() {
			for at := int(taken.Add(1) - 1); at < len(t.shards); at = int(taken.Add(1) - 1) {
				old := t.shards[at]
				t.shards[at] = make(shard, size/len(t.shards))
				for i := range old {
					if key, rest := old[i].key.Load(), old[i].rest.Load(); key != 0 {
						t.shards[at].insert(machine.Fingerprint{key, rest}, node(rest))
					}
				}
			}
		})
	}
	done.Wait()
	t.slots = size
}
