package expression

import (
	"cmp"
	"go/ast"
	"go/token"
	"reflect"

	"go2pins/machine"
)

func isInteger(t *machine.Type) bool {
	return t != nil && t.Kind >= reflect.Int && t.Kind <= reflect.Uintptr
}
func isSigned(t *machine.Type) bool { return t.Kind >= reflect.Int && t.Kind <= reflect.Int64 }

// wrap cuts a number to the size of its type, and extends it again.
func wrap(t *machine.Type, value uint64) uint64 {
	unused := 64 - 8*t.Size
	if isSigned(t) {
		return uint64(int64(value<<unused) >> unused)
	}
	return value << unused >> unused
}

func (c compiler) unary(e *ast.UnaryExpr) operand {
	if e.Op == token.NOT {
		inner := c.condition(e.X)
		return truth(func(m *Machine) bool { return inner(m) == 0 })
	}
	o := c.compile(e.X)
	if require(e.Op == token.SUB); o.integer != nil {
		return integer(-*o.integer)
	}
	return arithmetic(token.SUB, integer(0), o)
}

func (c compiler) binary(e *ast.BinaryExpr) operand {
	if e.Op == token.LAND || e.Op == token.LOR {
		left, right := c.condition(e.X), c.condition(e.Y)
		if e.Op == token.LAND {
			return truth(func(m *Machine) bool { return left(m) != 0 && right(m) != 0 })
		}
		return truth(func(m *Machine) bool { return left(m) != 0 || right(m) != 0 })
	}
	left, right := c.compile(e.X), c.compile(e.Y)
	// What a comparison is for less, equal and greater.
	outcomes, compares := map[token.Token][3]bool{
		token.EQL: {false, true, false}, token.NEQ: {true, false, true},
		token.LSS: {true, false, false}, token.LEQ: {true, true, false},
		token.GTR: {false, false, true}, token.GEQ: {false, true, true},
	}[e.Op]
	if !compares {
		return arithmetic(e.Op, left, right)
	}
	order := comparison(left, right, e.Op == token.EQL || e.Op == token.NEQ)
	return truth(func(m *Machine) bool { return outcomes[order(m)+1] })
}

// commonType is that of two integers, of which one may be a constant that fits.
func commonType(left, right operand) *machine.Type {
	t := cmp.Or(left.typ, right.typ)
	require(isInteger(t))
	for _, o := range []operand{left, right} {
		require(o.typ == t || o.integer != nil && wrap(t, uint64(*o.integer)) == uint64(*o.integer) && (isSigned(t) || *o.integer >= 0))
	}
	return t
}

func comparison(left, right operand, isEquality bool) func(*Machine) int {
	switch {
	case right.isNil:
		require(isEquality && left.typ != nil && (left.typ.IsReference() || left.is(reflect.Slice) || left.is(reflect.Interface)))
		return func(m *Machine) int { return cmp.Compare(read[uint64](left, m), 0) }
	case left.text != nil && right.text != nil:
		require(left.typ == right.typ || left.typ == nil || right.typ == nil)
		return func(m *Machine) int { return cmp.Compare(left.text(m), right.text(m)) }
	case left.is(reflect.Bool) && right.is(reflect.Bool):
		require(isEquality && (left.typ == right.typ || left.typ == boolType || right.typ == boolType))
	case isSigned(commonType(left, right)):
		return func(m *Machine) int { return cmp.Compare(int64(left.number(m)), int64(right.number(m))) }
	}
	return func(m *Machine) int { return cmp.Compare(left.number(m), right.number(m)) }
}

func operation[T int64 | uint64](op token.Token) func(a, b uint64) uint64 {
	apply := map[token.Token]func(a, b T) T{
		token.ADD: func(a, b T) T { return a + b },
		token.SUB: func(a, b T) T { return a - b },
		token.MUL: func(a, b T) T { return a * b },
		token.QUO: func(a, b T) T { return a / b },
		token.REM: func(a, b T) T { return a % b },
		token.AND: func(a, b T) T { return a & b },
		token.OR:  func(a, b T) T { return a | b },
		token.XOR: func(a, b T) T { return a ^ b },
	}[op]
	require(apply != nil)
	return func(a, b uint64) uint64 { return uint64(apply(T(a), T(b))) }
}

func arithmetic(op token.Token, left, right operand) operand {
	t, divides := commonType(left, right), op == token.QUO || op == token.REM
	require(!divides || right.integer == nil || *right.integer != 0)
	apply := operation[uint64](op)
	if isSigned(t) {
		apply = operation[int64](op)
	}
	return operand{typ: t, number: func(m *Machine) uint64 {
		a, b := left.number(m), right.number(m)
		if divides && b == 0 {
			m.DivideFault(0)
		}
		return wrap(t, apply(a, b))
	}}
}
