package sample

import (
	"unsafe"

	"go2pins/models/race"
	"go2pins/models/sched"
)

// Source is rand.Source.
type Source interface {
	Int63() int64
	Seed(seed int64)
}

// Locked is the source of the top-level functions of math/rand after a call of Seed.
type Locked struct {
	source Source
	held   uint32
}

var seeded *Locked

func Seeded() *Locked { return seeded }

func SetSeeded(source Source) {
	if source == nil {
		seeded = nil
		return
	}
	sched.Yield()
	seeded = &Locked{source: source}
	race.Release(unsafe.Pointer(seeded))
}

func (l *Locked) Seed(int64) {}

func (l *Locked) Int63() int64 {
	l.lock()
	defer l.unlock()
	return l.source.Int63()
}

func (l *Locked) Uint64() uint64 {
	l.lock()
	defer l.unlock()
	return l.source.(interface{ Uint64() uint64 }).Uint64()
}

func (l *Locked) lock() {
	sched.Queue(&l.held, 1, 0)
	l.held = 1
	race.Acquire(unsafe.Pointer(l))
}

func (l *Locked) unlock() {
	sched.BeforeRelease(unsafe.Pointer(l))
	l.held = 0
	race.Release(unsafe.Pointer(l))
}
