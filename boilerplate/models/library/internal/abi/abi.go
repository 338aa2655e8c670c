// Package abi models the hints that libraries give to escape analysis.
package abi

import "unsafe"

func NoEscape(p unsafe.Pointer) unsafe.Pointer { return p }
