package trace

import (
	"fmt"
	"slices"
	"strings"

	"go2pins/machine"
	"go2pins/program"
	"go2pins/wire"
)

// Operations on locks and channels.

var operations = map[machine.Operation]wire.Operation{
	machine.Other: wire.OperationOther, machine.Locked: wire.OperationLock, machine.Unlocked: wire.OperationUnlock,
	machine.Waited: wire.OperationWait, machine.Signalled: wire.OperationSignal, machine.Atomically: wire.OperationAtomic,
	machine.Slept: wire.OperationSleep,
}

var lockRoles = []program.Role{program.RoleLock, program.RoleUnlock, program.RoleReadLock, program.RoleReadUnlock, program.RoleTryLock}

// objectKey is the same throughout a run.
type objectKey [2]int

func (r *Recorder) keyOf(p machine.Ptr) objectKey { return objectKey{r.m.Serial(p), int(p.Offset())} }

func (r *Recorder) object(p machine.Ptr, name string, kind wire.ObjectType) *wire.UsedObject {
	key := r.keyOf(p)
	if r.objects[key] == nil {
		r.objects[key] = &wire.UsedObject{ID: len(r.objects) + 1, Name: name, Type: kind}
	}
	copied := *r.objects[key]
	return &copied
}

func (r *Recorder) Operated(g *machine.Goroutine, operation machine.Operation, p machine.Ptr) {
	id := r.placeOf(g)
	if operation == machine.Signalled {
		r.signalled[g.ID()] = r.keyOf(p)
	}
	site := &r.m.Sites[id]
	step := r.stepAt(g, id, operations[operation], actionAt(site))
	if operation == machine.Waited && r.isHeld(p) {
		if r.claimants[r.keyOf(p)] = g.ID(); site.Callee.Role == program.RoleLock {
			step.Action = "ask to lock " + site.Subject + ", which shuts out new readers"
			r.add(step)
			r.used(p)
			return
		}
	} else if operation == machine.Locked {
		delete(r.claimants, r.keyOf(p))
	}
	if operation == machine.Locked || operation == machine.Unlocked {
		// A lock inside a library is not the one that the user's call names.
		if lock := r.changeHolders(g, operation, r.object(p, site.Subject, wire.ObjectTypeLock)); slices.Contains(lockRoles, site.Callee.Role) {
			step.Object, id = lock, 0
		} else {
			step.Operation = wire.OperationOther
		}
	}
	// The site is the user's last, which says nothing once the user's function has returned.
	if operation == machine.Signalled && r.wrapped[g.ID()] && r.counted[g.ID()] == r.keyOf(p) {
		step.Action = r.nameOf(g.ID()) + " returns"
		r.add(step)
		r.used(p)
	} else if site.Own && site.Callee.Name != "" {
		r.addInside(id, step)
		r.used(p)
	}
}

func (r *Recorder) isHeld(p machine.Ptr) bool {
	if p == 0 {
		return false
	}
	lock := r.objects[r.keyOf(p)]
	return lock != nil && len(r.holders[lock.ID]) > 0
}

func (r *Recorder) changeHolders(g *machine.Goroutine, operation machine.Operation, lock *wire.UsedObject) *wire.UsedObject {
	holders := r.holders[lock.ID]
	if operation == machine.Locked {
		holders = append(holders, g.ID())
	} else if len(holders) > 0 {
		i := max(slices.Index(holders, g.ID()), 0)
		holders = slices.Delete(slices.Clone(holders), i, i+1)
	}
	r.holders[lock.ID], lock.State = holders, "free"
	if len(holders) > 0 {
		lock.State = "held by goroutine " + strings.ReplaceAll(strings.Trim(fmt.Sprint(holders), "[]"), " ", ", ")
	}
	return lock
}

func (r *Recorder) channel(ch machine.Ptr, name string) *wire.UsedObject {
	object := r.object(ch, name, wire.ObjectTypeChannel)
	length, capacity, closed := r.m.ChannelState(ch)
	object.State = "unbuffered"
	if capacity > 0 {
		object.State = fmt.Sprintf("%d of %d queued", length, capacity)
	}
	if closed {
		object.State += ", closed"
	}
	return object
}

// otherReady is a case that a select could have taken without a partner, in place of the one of that index.
func (r *Recorder) otherReady(site *program.Site, targets []machine.Target, index int) *program.Case {
	for i, target := range targets {
		if target.Object == 0 || target.Object == targets[index].Object {
			continue
		}
		length, capacity, closed := r.m.ChannelState(target.Object)
		if c := &site.Cases[i]; closed || c.Send && length < capacity || !c.Send && length > 0 {
			return c
		}
	}
	return nil
}

func (r *Recorder) Communicated(g *machine.Goroutine, index int, peer *machine.Goroutine) {
	pending := r.m.Pending(g)
	site := &r.m.Sites[pending.Site]
	r.keepStack(g, pending.Site)
	step := r.stepAt(g, pending.Site, wire.OperationSelect, "select: no case is ready")
	var call machine.SiteID
	switch {
	case !site.Own:
		if call = r.atDefer(g, r.m.PlaceOfSelect(g)); !r.m.Sites[call].Own {
			return
		}
		step = r.stepAt(g, call, wire.OperationOther, actionAt(&r.m.Sites[call]))
	case index >= 0:
		c := &site.Cases[index]
		step.Action, step.Operation, step.Location.Line = caseText(c), wire.OperationReceive, c.Line
		if step.Object = r.channel(pending.Targets[index].Object, c.Subject); c.Send {
			step.Operation = wire.OperationSend
		}
		if other := r.otherReady(site, pending.Targets, index); other != nil {
			step.Action += ", although " + other.Subject + " is ready too"
			r.tossed = append(r.tossed, r.nextIndex())
		}
	}
	if peer != nil {
		step.Peer = peer.ID()
	}
	// That a select took another case may be why a goroutine is left waiting on one of its channels.
	r.addInside(call, step)
	for _, target := range pending.Targets {
		r.used(target.Object)
	}
}

func (r *Recorder) Closed(g *machine.Goroutine, ch machine.Ptr, at machine.SiteID) {
	r.keepStack(g, at)
	id := at
	if !r.m.Sites[at].Own {
		id = r.placeOf(g)
	}
	if site := &r.m.Sites[id]; site.Own && site.Callee.Role == program.RoleClose {
		step := r.stepAt(g, id, wire.OperationClose, "close "+site.Subject)
		step.Object = r.channel(ch, site.Subject)
		r.add(step)
		r.used(ch)
	} else {
		r.Operated(g, machine.Other, ch)
	}
}
