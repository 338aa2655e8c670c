package runtime

import (
	"unsafe"

	"go2pins/models/sample"
	"go2pins/models/sched"
)

const native = "a primitive runs only inside a model"

// Version is that of the Go that builds the model, which is also the one whose library it has.
//
//go2pins:native native/system.Version leaf
func Version() string { panic(native) }

func GOROOT() string {
	sched.Assume("runtime.GOROOT gives /usr/local/go")
	return "/usr/local/go"
}

// The standard library closes with finalizers what the program has lost. Nothing waits for that.
//
//go2pins:stub runtime.SetFinalizer standard
func dropFinalizer(_, _ any) {}

//go2pins:stub runtime.AddCleanup standard
func dropCleanup() Cleanup { return Cleanup{} }

// What follows is for the libraries that reach into the runtime with go:linkname.

//go2pins:stub runtime.nanotime
//go2pins:stub runtime.cputicks
func nanotime() int64 {
	sched.Yield()
	return int64(1e9) + sched.Now()
}

//go2pins:stub runtime.fastrand
//go2pins:stub runtime.cheaprand
func random32() uint32 { return uint32(sample.Below(1 << 32)) }

//go2pins:stub runtime.fastrandn
//go2pins:stub runtime.cheaprandn
func randomBelow(n uint32) uint32 { return uint32(sample.Below(uint64(max(n, 1)))) }

//go2pins:stub runtime.fastrand64
//go2pins:stub runtime.rand
func random64() uint64 { return sample.Below(0) }

//go2pins:stub runtime.procyield
func pause(uint32) { sched.Yield() }

//go2pins:stub runtime.memhash
func hashMemory(p *byte, seed, size uintptr) uintptr {
	return uintptr(hash(unsafe.String(p, size), uint64(seed)))
}

//go2pins:stub runtime.strhash
func hashString(s *string, seed uintptr) uintptr { return uintptr(hash(*s, uint64(seed))) }

//go2pins:native native/system.Hash leaf
func hash(data string, seed uint64) uint64 { panic(native) }

//go2pins:stub runtime.memclrNoHeapPointers
func clearMemory(p *byte, size uintptr) { clear(unsafe.Slice(p, size)) }

//go2pins:stub runtime.memmove
func moveMemory(to, from *byte, size uintptr) { copy(unsafe.Slice(to, size), unsafe.Slice(from, size)) }
