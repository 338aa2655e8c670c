package reflect

import "unsafe"

// Data is a number to the program; see boilerplate/exporter/headers.go.
type (
	SliceHeader struct {
		Data     unsafe.Pointer
		Len, Cap int
	}
	StringHeader struct {
		Data unsafe.Pointer
		Len  int
	}
)
