// Package weak models pointers that the collector never clears.
package weak

import (
	"unsafe"

	"go2pins/models/support"
)

//go2pins:stub weak.runtime_registerWeakPointer
func weaken(p unsafe.Pointer) unsafe.Pointer {
	support.HasWeakPointers = true
	return p
}

//go2pins:stub weak.runtime_makeStrongFromWeak
func strengthen(p unsafe.Pointer) unsafe.Pointer { return p }
