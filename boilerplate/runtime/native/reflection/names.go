package reflection

import "go2pins/machine"

type (
	Machine = machine.Machine
	Type    = machine.Type
	TypeID  = machine.TypeID
	Value   = machine.Value
	Ptr     = machine.Ptr
	Str     = machine.Str
	Slice   = machine.Slice
	Iface   = machine.Iface
)
