// Package abi models the hints that libraries give to escape analysis.
package abi

import "unsafe"

func NoEscape(p unsafe.Pointer) unsafe.Pointer { return p }

type generic[T any] struct{}

//go2pins:stub internal/abi.Escape
func (generic[T]) escape(value T) T { return value }
