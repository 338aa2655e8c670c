package formatting

import (
	"go2pins/machine"
	"time"
	"unsafe"
)

// Deadline is what a context prints of the time.Time at p: that time in UTC, and how long it is until then.
func Deadline(m *Machine, p Ptr, epoch int64) Str {
	// The words before the location have the monotonic reading too, which Time.UTC would drop.
	var deadline time.Time
	*(*[2]uint64)(unsafe.Pointer(&deadline)) = machine.Load[[2]uint64](m, p, 0)
	left := deadline.Sub(time.Unix(epoch, machine.KnownTime(m)))
	return m.NewString(deadline.String() + " [" + left.String() + "]")
}
