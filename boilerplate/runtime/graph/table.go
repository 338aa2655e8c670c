package graph

import (
	"go2pins/fingerprint"
	"runtime"
	"sync/atomic"
)

// Node numbers a state. 0 is none.
type Node = uint32

// table maps states to nodes, without locks. It keeps 96 bits of a fingerprint: among a billion states, the chance
// that two are taken for one is about 10^-11. It grows only while no worker runs.
//
// It has shards so that growing needs room for a second copy of only as many as there are threads.
type table struct {
	shards [1 << shardBits]shard
	slots  int
}

type shard []slot

const (
	shardBits    = 4
	slotsPerPage = 4096 / 16
)

// A slot is claimed through key; rest has the other 32 bits and the node, and is 0 until the claimer has written it.
type slot struct{ key, rest uint64 }

func (t *table) shardOf(print fingerprint.Fingerprint) shard {
	return t.shards[print.High>>(64-shardBits)]
}

func (slots shard) home(key uint64) int {
	return int(key << shardBits >> 32 * uint64(len(slots)) >> 32)
}

// expect says that a state will soon be inserted.
func (t *table) expect(print fingerprint.Fingerprint) {
	slots := t.shardOf(print)
	prefetch(&slots[slots.home(print.High)])
}

// insert returns the node of a state, which is fresh if the state is new.
func (t *table) insert(print fingerprint.Fingerprint, fresh Node) Node {
	slots, key, check := t.shardOf(print), print.High|1, print.Low&^0xffffffff
	for i := slots.home(key); ; i++ {
		if i == len(slots) {
			i = 0
		}
		s := &slots[i]
		found := atomic.LoadUint64(&s.key)
		if found == 0 && atomic.CompareAndSwapUint64(&s.key, 0, key) {
			atomic.StoreUint64(&s.rest, check|uint64(fresh))
			return fresh
		} else if found == 0 {
			found = atomic.LoadUint64(&s.key)
		}
		if found != key {
			continue
		}
		rest := atomic.LoadUint64(&s.rest)
		for ; rest == 0; rest = atomic.LoadUint64(&s.rest) {
			runtime.Gosched()
		}
		if rest&^0xffffffff == check {
			return Node(rest)
		}
	}
}

// grow moves to a table of the given size. Slots are in the order of their keys, so both are walked in sequence.
func (t *table) grow(size, threads int) {
	var taken atomic.Int32
	InParallel(min(threads, 4), func(int) {
		for at := int(taken.Add(1) - 1); at < len(t.shards); at = int(taken.Add(1) - 1) {
			larger := shard(allocate[slot](size / len(t.shards)))
			// A fresh page that is read before it is written faults twice, and stops the other threads.
			for i := 0; i < len(larger); i += slotsPerPage {
				larger[i].key = 0
			}
			for _, s := range t.shards[at] {
				if s.key != 0 {
					larger.place(s)
				}
			}
			free(t.shards[at])
			t.shards[at] = larger
		}
	})
	t.slots = size
}

func (slots shard) place(s slot) {
	i := slots.home(s.key)
	for slots[i].key != 0 {
		if i++; i == len(slots) {
			i = 0
		}
	}
	slots[i] = s
}

func (t *table) release() {
	for _, slots := range t.shards {
		free(slots)
	}
	*t = table{}
}
