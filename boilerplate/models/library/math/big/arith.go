// Package big models the loops that Go writes in assembly.
package big

import "math/bits"

//go2pins:stub math/big.addVV
func add(z, x, y []uint) (carry uint) {
	for i := range z {
		z[i], carry = bits.Add(x[i], y[i], carry)
	}
	return carry
}

//go2pins:stub math/big.subVV
func subtract(z, x, y []uint) (borrow uint) {
	for i := range z {
		z[i], borrow = bits.Sub(x[i], y[i], borrow)
	}
	return borrow
}

//go2pins:stub math/big.lshVU
func shiftLeft(z, x []uint, by uint) (out uint) {
	for i := len(z) - 1; i >= 0; i-- {
		if spilled := x[i] >> (bits.UintSize - by); i == len(z)-1 {
			out = spilled
		} else {
			z[i+1] |= spilled
		}
		z[i] = x[i] << by
	}
	return out
}

//go2pins:stub math/big.rshVU
func shiftRight(z, x []uint, by uint) (out uint) {
	for i := range z {
		if spilled := x[i] << (bits.UintSize - by); i == 0 {
			out = spilled
		} else {
			z[i-1] |= spilled
		}
		z[i] = x[i] >> by
	}
	return out
}

//go2pins:stub math/big.mulAddVWW
func multiply(z, x []uint, factor, carry uint) uint { return addProduct(z, nil, x, factor, carry) }

//go2pins:stub math/big.addMulVVWW
func addProduct(z, x, y []uint, factor, carry uint) uint {
	for i := range z {
		high, low := bits.Mul(y[i], factor)
		low, first := bits.Add(low, carry, 0)
		var second uint
		if x != nil {
			low, second = bits.Add(low, x[i], 0)
		}
		z[i], carry = low, high+first+second
	}
	return carry
}
