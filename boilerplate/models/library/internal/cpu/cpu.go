// Package cpu models a processor with no optional features: whichever field is read, it is false.
package cpu

var X86, ARM, ARM64, Loong64, MIPS64X, PPC64, RISCV64, S390X [1024]bool
