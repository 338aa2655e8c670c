package machine

import (
	"unsafe"

	"go2pins/program"
)

// Generated code and natives import this package alone, and need these too.
type (
	Ptr     = program.Ptr
	Str     = program.Str
	Slice   = program.Slice
	Iface   = program.Iface
	Type    = program.Type
	TypeID  = program.TypeID
	SiteID  = program.SiteID
	ClassID = program.ClassID
)

const (
	Empty = program.Empty
	Text  = program.Text
)

// Bytes views native memory.
func Bytes(at unsafe.Pointer, size uint64) []byte { return program.Bytes(at, size) }
