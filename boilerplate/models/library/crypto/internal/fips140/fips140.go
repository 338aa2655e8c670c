// Package fips140 is loaded with all of Go's cryptography. It has what that asks of the runtime and the kernel, and
// runs its inner loops natively. FIPS 140 mode is off.
package fips140

import "go2pins/models/sample"

//go2pins:stub crypto/internal/sysrand.Read
//go2pins:stub crypto/internal/fips140/drbg.Read
func fill(data []byte) { sample.Fill(data) }

// readNothing stands for a read of one byte or none, which only keeps programs from relying on a sequence.
//
//go2pins:stub crypto/internal/randutil.MaybeReadByte
func readNothing(interface{ Read([]byte) (int, error) }) {}

//go2pins:stub crypto/internal/fips140.RecordApproved
//go2pins:stub crypto/internal/fips140.RecordNonApproved
//go2pins:stub crypto/internal/boring/sig.StandardCrypto
func record() {}

//go2pins:stub crypto/internal/fips140.CAST
func selfTest(string, func() error) {}

// unit is an intrinsic of the compiler's.
//
//go2pins:stub crypto/internal/constanttime.boolToUint8
func unit(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}
