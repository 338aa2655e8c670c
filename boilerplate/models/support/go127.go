//go:build go1.27

package support

const NilPanicText = "runtime error: panic called with nil argument"
