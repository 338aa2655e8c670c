// Package fast has assembly with a twin in Go, and reaches into the runtime.
package fast

import _ "unsafe"

//go:linkname Now runtime.nanotime
func Now() int64

//go:linkname Collect runtime.gcenable
func Collect()
