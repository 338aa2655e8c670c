package sync

import (
	"unsafe"

	"go2pins/models/race"
	"go2pins/models/sched"
)

type Pool struct {
	New   func() any
	items *item
}

type item struct {
	value any
	next  *item
}

func (p *Pool) Put(value any) {
	if value != nil {
		read(&p.items)
		sched.Point(unsafe.Pointer(p))
		p.items = &item{value, p.items}
		race.Release(unsafe.Pointer(p.items))
	}
}

// Get gives the item that was put last, or finds that the collector has emptied the pool.
func (p *Pool) Get() any {
	read(&p.items)
	sched.Point(unsafe.Pointer(p))
	if p.items != nil && !sched.IsSingleRun() && sched.Choose(2) == 1 {
		p.items = nil
	}
	if top := p.items; top != nil {
		if p.items = top.next; p.items != nil {
			sched.Assume("a sync.Pool gives its newest item or none")
		}
		race.Acquire(unsafe.Pointer(top))
		return top.value
	}
	return fresh(p)
}

// The standard library behaves the same whether or not its pools keep anything, so they keep nothing.
//
//go2pins:stub sync.Pool.Get standard
func fresh(p *Pool) any {
	if read(&p.New); p.New == nil {
		return nil
	}
	return p.New()
}

//go2pins:stub sync.Pool.Put standard
func drop(*Pool, any) {}
