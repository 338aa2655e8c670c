// Package numbers has the natives of boilerplate/models/numbers, which documents them.
package numbers

import (
	"math/big"
	"slices"

	"go2pins/machine"
)

type (
	Machine = machine.Machine
	Str     = machine.Str
)

func number(m *Machine, s Str) *big.Int {
	bytes := []byte(m.String(s))
	slices.Reverse(bytes)
	return new(big.Int).SetBytes(bytes)
}

func text(m *Machine, n *big.Int) Str {
	bytes := n.Bytes()
	slices.Reverse(bytes)
	return m.NewString(string(bytes))
}

// mostBits bounds a power, since nothing can interrupt a native.
const mostBits = 1 << 24

func Power(m *Machine, base, exponent, modulus Str) Str {
	x, y, n := number(m, base), number(m, exponent), number(m, modulus)
	if n.Sign() == 0 && x.BitLen() > 1 && (y.BitLen() > 32 || int64(x.BitLen()-1)*y.Int64() > mostBits) {
		m.End(machine.Budget, "a number of more than 2 MiB")
	}
	return text(m, x.Exp(x, y, n))
}

func Product(m *Machine, left, right, modulus Str) Str {
	x := number(m, left)
	x.Mul(x, number(m, right))
	if n := number(m, modulus); n.Sign() != 0 {
		x.Mod(x, n)
	}
	return text(m, x)
}

func Inverse(m *Machine, value, modulus Str) (Str, bool) {
	x := number(m, value)
	if x.Sign() == 0 || x.ModInverse(x, number(m, modulus)) == nil {
		return Str{}, false
	}
	return text(m, x), true
}
