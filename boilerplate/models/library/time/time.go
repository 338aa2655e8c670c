// Package time models the clock and timers. Time, Duration and their methods are transpiled from their source; the
// local time zone is UTC.
//
//go2pins:unwatched
package time

import (
	"time"
	"unsafe"

	"go2pins/models/sched"
)

func Now() time.Time {
	if word := sched.Blank(); word != 0 {
		return *(*time.Time)(unsafe.Pointer(&reading{wall: word, location: new(time.Location)}))
	}
	return read()
}

func read() time.Time {
	sched.BeforeReading()
	now := &reading{location: time.Local}
	sched.ReadTime(unsafe.Pointer(now))
	return *(*time.Time)(unsafe.Pointer(now))
}

// reading has the layout of time.Time.
type reading struct {
	wall, ext uint64
	location  *time.Location
}

func Since(t time.Time) time.Duration { return read().Sub(t) }
func Until(t time.Time) time.Duration { return t.Sub(read()) }

func Sleep(d time.Duration) {
	if d > 0 {
		sched.Sleep(int64(d))
	}
}

// location is the start of time.Location.
type location struct {
	name  string
	zones []struct{}
}

var local = func() *time.Location {
	l := time.FixedZone("UTC", 0)
	(*location)(unsafe.Pointer(l)).name = "Local"
	return l
}()

// lookUp does without the sync.Once in which Go loads the local zone.
//
//go2pins:stub time.Location.get
func lookUp(l *time.Location) *time.Location {
	if l == nil {
		return time.UTC
	}
	if start := (*location)(unsafe.Pointer(l)); start.name == "" && len(start.zones) == 0 && l == time.Local {
		return local
	}
	return l
}
