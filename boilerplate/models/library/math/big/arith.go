// Package big runs powers natively. The rest is Go's own source, in the variant without assembly.
package big

import (
	"unsafe"

	"go2pins/models/numbers"
)

//go2pins:stub math/big.nat.expNN
func power(_ []uint, _ unsafe.Pointer, x, exponent, modulus []uint, _ bool) []uint {
	return numbers.Words(numbers.Power(numbers.Text(x), numbers.Text(exponent), numbers.Text(modulus)))
}
