// Package nistec multiplies the points of the NIST curves natively. It reaches their encoding through go:linkname.
package nistec

import (
	"errors"
	"unsafe"
)

type point = unsafe.Pointer

// product takes and gives uncompressed points. The empty one stands for the generator.
//
//go2pins:native native/cryptography.MultiplyPoint leaf
func product(bits int, point, scalar string) string { panic("a primitive runs only inside a model") }

func multiply(bits int, into point, by, scalar []byte, decode func(point, []byte) (point, error)) (point, error) {
	// Go asks this of every scalar, except of one that multiplies a given point of the other curves.
	if len(scalar) != (bits+7)/8 && (by == nil || bits == 256) {
		return nil, errors.New("invalid scalar length")
	}
	return decode(into, []byte(product(bits, string(by), string(scalar))))
}

//go:linkname encode256 crypto/internal/fips140/nistec.(*P256Point).Bytes
func encode256(point) []byte

//go:linkname decode256 crypto/internal/fips140/nistec.(*P256Point).SetBytes
func decode256(point, []byte) (point, error)

//go2pins:stub crypto/internal/fips140/nistec.P256Point.ScalarMult
func multiply256(p, q point, scalar []byte) (point, error) {
	return multiply(256, p, encode256(q), scalar, decode256)
}

//go2pins:stub crypto/internal/fips140/nistec.P256Point.ScalarBaseMult
func multiplyBase256(p point, scalar []byte) (point, error) {
	return multiply(256, p, nil, scalar, decode256)
}

//go:linkname encode384 crypto/internal/fips140/nistec.(*P384Point).Bytes
func encode384(point) []byte

//go:linkname decode384 crypto/internal/fips140/nistec.(*P384Point).SetBytes
func decode384(point, []byte) (point, error)

//go2pins:stub crypto/internal/fips140/nistec.P384Point.ScalarMult
func multiply384(p, q point, scalar []byte) (point, error) {
	return multiply(384, p, encode384(q), scalar, decode384)
}

//go2pins:stub crypto/internal/fips140/nistec.P384Point.ScalarBaseMult
func multiplyBase384(p point, scalar []byte) (point, error) {
	return multiply(384, p, nil, scalar, decode384)
}

//go:linkname encode521 crypto/internal/fips140/nistec.(*P521Point).Bytes
func encode521(point) []byte

//go:linkname decode521 crypto/internal/fips140/nistec.(*P521Point).SetBytes
func decode521(point, []byte) (point, error)

//go2pins:stub crypto/internal/fips140/nistec.P521Point.ScalarMult
func multiply521(p, q point, scalar []byte) (point, error) {
	return multiply(521, p, encode521(q), scalar, decode521)
}

//go2pins:stub crypto/internal/fips140/nistec.P521Point.ScalarBaseMult
func multiplyBase521(p point, scalar []byte) (point, error) {
	return multiply(521, p, nil, scalar, decode521)
}
