// Package numbers has the natives for big numbers. A number is a string of bytes, the least significant first.
package numbers

import "unsafe"

const native = "a primitive runs only inside a model"

func Text(words []uint) string {
	return string(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), 8*len(words)))
}

// Words has no zero word at the end if the text has no zero byte there, as none that a native gives has.
func Words(text string) []uint {
	words := make([]uint, (len(text)+7)/8)
	copy(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), 8*len(words)), text)
	return words
}

// Power and Product reduce nothing if the modulus is 0.
//
//go2pins:native native/numbers.Power leaf
func Power(x, exponent, modulus string) string { panic(native) }

//go2pins:native native/numbers.Product leaf
func Product(x, y, modulus string) string { panic(native) }

//go2pins:native native/numbers.Inverse leaf
func Inverse(x, modulus string) (inverse string, exists bool) { panic(native) }
