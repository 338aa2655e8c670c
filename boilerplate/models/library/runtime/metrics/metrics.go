// Package metrics models a runtime that offers none. Libraries ask for the list when they are initialised.
package metrics

import (
	"runtime/metrics"

	"go2pins/models/sched"
)

func All() []metrics.Description {
	sched.Assume("runtime/metrics lists no metrics")
	return nil
}
