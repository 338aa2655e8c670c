// Package cpu models a processor with no optional features: whichever field is read, it is false.
package cpu

var X86, ARM64 [1024]bool
