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
type table struct{ slots []slot }

// A slot is claimed through key; rest has the other 32 bits and the node, and is 0 until the claimer has written it.
type slot struct{ key, rest atomic.Uint64 }

func (t *table) home(key uint64) uint64 { return (key >> 32) * uint64(len(t.slots)) >> 32 }

// insert returns the node of a state, which is fresh if the state is new.
func (t *table) insert(print machine.Fingerprint, fresh node) node {
	key, check := print[0]|1, print[1]&^0xffffffff
	for i := t.home(key); ; i++ {
		if i == uint64(len(t.slots)) {
			i = 0
		}
		s := &t.slots[i]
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
	old := t.slots
	t.slots = make([]slot, size)
	var done sync.WaitGroup
	for part := range threads {
		done.Go(func() {
			for i := part * len(old) / threads; i < (part+1)*len(old)/threads; i++ {
				if key, rest := old[i].key.Load(), old[i].rest.Load(); key != 0 {
					t.insert(machine.Fingerprint{key, rest}, node(rest))
				}
			}
		})
	}
	done.Wait()
}
