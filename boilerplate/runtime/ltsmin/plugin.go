//go:build pins

package ltsmin

/*
#cgo linux LDFLAGS: -Wl,--unresolved-symbols=ignore-all
#cgo darwin LDFLAGS: -Wl,-undefined,dynamic_lookup
#cgo noescape go2pins_put
#cgo nocallback go2pins_put
#cgo nocallback go2pins_get
#include <stdint.h>
#include <stdlib.h>

typedef struct { uint32_t len; char *data; } chunk;
int go2pins_put(void *data, uint32_t size);
chunk go2pins_get(int number);
*/
import "C"

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"syscall"
	"unsafe"
)

// LTSmin's workers are processes, each of which calls the plugin from one thread.
var current *worker

// ltsminChunks is LTSmin's table. Its chunks are not aligned, so they are copied.
type ltsminChunks struct{ piece []uint64 }

func (*ltsminChunks) put(piece []uint64) int32 {
	return int32(C.go2pins_put(unsafe.Pointer(&piece[0]), C.uint32_t(8*len(piece))))
}

func (t *ltsminChunks) get(number int32) []uint64 {
	c := C.go2pins_get(C.int(number))
	t.piece = slices.Grow(t.piece[:0], int(c.len/8))[:c.len/8]
	copy(unsafe.Slice((*byte)(unsafe.Pointer(&t.piece[0])), c.len), unsafe.Slice((*byte)(unsafe.Pointer(c.data)), c.len))
	return t.piece
}

func residentBytes() int64 {
	var usage syscall.Rusage
	syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	if runtime.GOOS == "darwin" {
		return int64(usage.Maxrss)
	}
	return int64(usage.Maxrss) << 10
}

func exitOn(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "go2pins: error:", err)
		os.Exit(255)
	}
}

// go2pinsStart writes the initial vector.
//
//export go2pinsStart
func go2pinsStart(initial unsafe.Pointer) {
	debug.SetMaxStack(1 << 40)
	runtime.GOMAXPROCS(2)
	var err error
	current, err = newWorker(".", new(ltsminChunks))
	exitOn(err)
	go current.watch(residentBytes)
	*(*vector)(initial) = current.start
}

// go2pinsNext returns the number of successors, and their vectors in memory that the caller frees.
//
//export go2pinsNext
func go2pinsNext(source unsafe.Pointer, targets *unsafe.Pointer) C.int {
	vectors := current.next((*vector)(source))
	*targets = C.malloc(C.size_t(len(vectors)) * C.size_t(unsafe.Sizeof(vector{})))
	return C.int(copy(unsafe.Slice((*vector)(*targets), len(vectors)), vectors))
}

//export go2pinsAccepts
func go2pinsAccepts(source unsafe.Pointer) C.int {
	if current.isAccepting((*vector)(source).control()) {
		return 1
	}
	return 0
}

//export go2pinsFinish
func go2pinsFinish() { exitOn(current.finish()) }
