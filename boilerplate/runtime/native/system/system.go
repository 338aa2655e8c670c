// Package system has the natives of the simulated kernel. The only thing of the real system's that they touch is the
// checked repository, which they read.
package system

import (
	"runtime"

	"go2pins/machine"
)

type (
	Machine = machine.Machine
	Str     = machine.Str
)

func Version(m *Machine) Str { return m.NewString(runtime.Version()) }

// Touch is an access of the kernel's to a buffer, for the race detector.
func Touch(m *Machine, first machine.Ptr, size int, writes bool) {
	switch {
	case size == 0 || !m.IsShared(first):
	case writes:
		m.WriteNow(first, uint64(size), m.UserSite())
	default:
		m.ReadNow(first, uint64(size), m.UserSite())
	}
}

// Hash stands in for the runtime's, which has a random key.
func Hash(m *Machine, data Str, seed uint64) uint64 {
	m.Assume("the runtime's hash function was tried with one key")
	return hash(m.String(data), seed)
}

// hash is FNV-1a, with the output function of SplitMix64 to spread the bits.
func hash(data string, seed uint64) uint64 {
	h := seed ^ 0xcbf29ce484222325
	for i := range len(data) {
		h = (h ^ uint64(data[i])) * 0x100000001b3
	}
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}
