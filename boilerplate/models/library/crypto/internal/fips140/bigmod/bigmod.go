// Package bigmod runs the modular arithmetic of RSA and ECDSA natively.
package bigmod

import (
	"slices"
	"unsafe"

	"go2pins/models/numbers"
)

// nat and modulus are the start of bigmod.Nat and bigmod.Modulus.
type (
	nat     struct{ limbs []uint }
	modulus struct{ nat *nat }
)

// set gives z as many limbs as the modulus has.
func (z *nat) set(value string, m *modulus) *nat {
	z.limbs = make([]uint, len(m.nat.limbs))
	copy(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(z.limbs))), 8*len(z.limbs)), value)
	return z
}

func (z *nat) text() string { return numbers.Text(z.limbs) }

//go2pins:stub crypto/internal/fips140/bigmod.Nat.Exp
func power(z, x *nat, exponent []byte, m *modulus) *nat {
	reversed := slices.Clone(exponent)
	slices.Reverse(reversed)
	return z.set(numbers.Power(x.text(), string(reversed), m.nat.text()), m)
}

//go2pins:stub crypto/internal/fips140/bigmod.Nat.ExpShortVarTime
func shortPower(z, x *nat, exponent uint, m *modulus) *nat {
	return z.set(numbers.Power(x.text(), numbers.Text([]uint{exponent}), m.nat.text()), m)
}

//go2pins:stub crypto/internal/fips140/bigmod.Nat.Mod
func reduce(z, x *nat, m *modulus) *nat {
	return z.set(numbers.Product(x.text(), "\x01", m.nat.text()), m)
}

//go2pins:stub crypto/internal/fips140/bigmod.Nat.Mul
func multiply(x, y *nat, m *modulus) *nat {
	return x.set(numbers.Product(x.text(), y.text(), m.nat.text()), m)
}

//go2pins:stub crypto/internal/fips140/bigmod.Nat.InverseVarTime
func invert(z, x *nat, m *modulus) (*nat, bool) {
	inverse, exists := numbers.Inverse(x.text(), m.nat.text())
	if !exists {
		return z, false
	}
	return z.set(inverse, m), true
}
