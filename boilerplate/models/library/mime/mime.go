// Package mime models a machine without tables of its own.
package mime

import "go2pins/models/sched"

//go2pins:stub mime.initMimeUnix
func loadTables() { sched.Assume("the machine has no MIME types but those that Go has built in") }
