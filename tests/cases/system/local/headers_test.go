// Older libraries view memory, such as a mapped file's, through reflect's headers.
package local

import (
	"reflect"
	"runtime"
	"testing"
	"unsafe"
)

// want: verified
func TestSliceHeader(t *testing.T) {
	bytes, text := make([]byte, 16), t.Name()[:4]+"!"
	var words []uint64
	header := (*reflect.SliceHeader)(unsafe.Pointer(&words))
	header.Data, header.Len, header.Cap = uintptr(unsafe.Pointer(&bytes[8])), 1, 1
	copied := *(*reflect.StringHeader)(unsafe.Pointer(&text))
	built := &reflect.SliceHeader{Data: copied.Data + 1, Len: 4, Cap: 4}
	beside(runtime.Gosched, runtime.Gosched)
	if words[0] = 7; bytes[8] != 7 || string(*(*[]byte)(unsafe.Pointer(built))) != "est!" {
		t.Fatal(bytes)
	}
}
