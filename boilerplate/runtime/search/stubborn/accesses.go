package stubborn

import (
	"go2pins/machine"
	"math/bits"
)

// accesses are entries that can be looked up by what they overlap. Each is in two chains: that of its object, and that
// of its block of the object. All that do not lie within one block share a chain.
type accesses struct {
	entries []entry
	// links are by entry. They and the buckets count from 1.
	links, buckets [][2]int32
	found          []int32
	// work counts the entries that have been looked at.
	work int64
}

const (
	byObject = iota
	byBlock
)

const blockSize, severalBlocks = 16, ^uint32(0)

func blockOf(c *machine.Contact) uint32 {
	if block := c.From / blockSize; block == (c.To-1)/blockSize {
		return block
	}
	return severalBlocks
}

func (a *accesses) bucket(chain int, object, block uint32) *int32 {
	return &a.buckets[int((object*0x9e3779b1+block*0x85ebca6b)>>8)&(len(a.buckets)-1)][chain]
}

// chain makes room for so many entries, and links those that there are.
func (a *accesses) chain(room int) {
	zeroed(&a.buckets, 16<<bits.Len(uint(room/16)))
	a.links = a.links[:0]
	for i := range a.entries {
		a.link(&a.entries[i].Contact)
	}
	a.work += int64(len(a.entries))
}

func (a *accesses) link(c *machine.Contact) {
	object, block := a.bucket(byObject, c.Object, 0), a.bucket(byBlock, c.Object, blockOf(c))
	a.links = append(a.links, [2]int32{*object, *block})
	*object, *block = int32(len(a.links)), int32(len(a.links))
}

func (a *accesses) push(c machine.Contact, owner int32) {
	a.entries = append(a.entries, entry{Contact: c, owner: owner})
	a.link(&c)
}

// overlapping lists the entries that share an offset with a contact. The list is valid until the next call.
func (a *accesses) overlapping(c *machine.Contact) []int32 {
	all := a.found[:0]
	if block := blockOf(c); block == severalBlocks {
		all = a.follow(byObject, a.bucket(byObject, c.Object, 0), c, all)
	} else {
		own, wide := a.bucket(byBlock, c.Object, block), a.bucket(byBlock, c.Object, severalBlocks)
		if all = a.follow(byBlock, own, c, all); wide != own && *wide != 0 {
			all = a.follow(byBlock, wide, c, all)
		}
	}
	a.found = all
	return all
}

func (a *accesses) follow(chain int, link *int32, c *machine.Contact, found []int32) []int32 {
	for ; *link != 0; a.work++ {
		i := *link - 1
		if e, next := &a.entries[i], &a.links[i][chain&1]; e.isDropped {
			*link = *next
		} else if link = next; e.Overlaps(c) {
			found = append(found, i)
		}
	}
	return found
}
