//go:build !go1.27

package support

const NilPanicText = "panic called with nil argument"
