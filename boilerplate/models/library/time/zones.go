package time

import (
	"errors"
	"time"

	"go2pins/models/sched"
)

// zoneData is from the database that comes with Go, and empty for a name that it does not have.
//
//go2pins:native native/zones.Data leaf
func zoneData(name string) string { panic("a primitive runs only inside a model") }

//go2pins:stub time.LoadLocation
func loadLocation(name string) (*time.Location, error) {
	switch name {
	case "", "UTC":
		return time.UTC, nil
	case "Local":
		return time.Local, nil
	}
	for i := range len(name) {
		if i == 0 && (name[i] == '/' || name[i] == '\\') || i > 0 && name[i-1:i+1] == ".." {
			return nil, errors.New("time: invalid location name")
		}
	}
	if data := zoneData(name); data != "" {
		return time.LoadLocationFromTZData(name, []byte(data))
	}
	return nil, errors.New("unknown time zone " + name)
}

// cachedInstant only tells LoadLocationFromTZData which of a zone's periods to keep at hand.
//
//go2pins:stub time.runtimeNow
func cachedInstant() (seconds int64, nanoseconds int32, monotonic int64) { return sched.Epoch, 0, 0 }
