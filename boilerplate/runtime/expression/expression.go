// Package expression adds atoms to a model that is already built. It knows a part of Go: variables, fields, indexes,
// len, literals, and the operators on integers, Booleans and strings. It refuses all else, valid or not, and leaves
// that to the transpiler, which has Go's type checker.
package expression

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go2pins/machine"
	"go2pins/program"
	"go2pins/wire"
	"reflect"
	"strconv"
)

type Machine = machine.Machine

// operand has a way to compute its address, number or text. Truth is the number 1. A constant has no type.
type operand struct {
	typ     *machine.Type
	address func(*Machine) machine.Ptr
	number  func(*Machine) uint64
	text    func(*Machine) string
	// integer is set for an integer constant.
	integer *int64
	isNil   bool
}

type compiler struct {
	model *machine.Model
	wire.AddedAtoms
}

type refusal struct{}

func require(condition bool) {
	if !condition {
		panic(refusal{})
	}
}

// Add makes text the last atom of the program, if it can.
func Add(model *machine.Model, scope wire.AddedAtoms, text string) (ok bool) {
	defer func() {
		if thrown := recover(); thrown != nil && thrown != (refusal{}) {
			panic(thrown)
		}
	}()
	syntax, err := parser.ParseExpr(text)
	require(err == nil)
	value := compiler{model, scope}.condition(syntax)
	model.Atoms = append(model.Atoms, len(model.Functions))
	model.Names = append(model.Names, text)
	model.Functions = append(model.Functions, func(m *Machine) {
		truth := value(m) != 0
		*(*bool)(m.IO) = truth
	})
	return true
}

var boolType = &machine.Type{Kind: reflect.Bool}

func truth(test func(*Machine) bool) operand {
	return operand{typ: boolType, number: func(m *Machine) uint64 {
		if test(m) {
			return 1
		}
		return 0
	}}
}

func (o operand) is(kind reflect.Kind) bool { return o.typ != nil && o.typ.Kind == kind }

func (c compiler) condition(syntax ast.Expr) func(*Machine) uint64 {
	o := c.compile(syntax)
	require(o.is(reflect.Bool))
	return o.number
}

func (c compiler) compile(syntax ast.Expr) operand {
	switch e := syntax.(type) {
	case *ast.ParenExpr:
		return c.compile(e.X)
	case *ast.Ident:
		return c.name(e.Name)
	case *ast.BasicLit:
		return literal(e)
	case *ast.StarExpr:
		return c.pointee(c.compile(e.X))
	case *ast.SelectorExpr:
		return c.field(c.compile(e.X), e.Sel.Name)
	case *ast.IndexExpr:
		return c.element(c.compile(e.X), c.compile(e.Index))
	case *ast.CallExpr:
		name, ok := e.Fun.(*ast.Ident)
		require(ok && name.Name == "len" && len(e.Args) == 1 && !e.Ellipsis.IsValid())
		return operand{typ: c.model.Types[program.IntType], number: length(c.compile(e.Args[0]))}
	case *ast.UnaryExpr:
		return c.unary(e)
	case *ast.BinaryExpr:
		return c.binary(e)
	}
	panic(refusal{})
}

func (c compiler) name(name string) operand {
	v, ok := c.Variables[name]
	switch {
	case ok && v.Accessor != 0:
		return c.place(machine.TypeID(v.Type), func(m *Machine) machine.Ptr {
			*(*int)(m.IO) = v.Depth
			m.Functions[v.Accessor](m)
			return *(*machine.Ptr)(m.IO)
		})
	case ok:
		return c.place(machine.TypeID(v.Type), func(*Machine) machine.Ptr { return program.Global(v.Global) })
	case name == "nil":
		return operand{isNil: true}
	}
	require(name == "true" || name == "false")
	return truth(func(*Machine) bool { return name == "true" })
}

func integer(value int64) operand {
	return operand{integer: &value, number: func(*Machine) uint64 { return uint64(value) }}
}

func literal(e *ast.BasicLit) operand {
	switch e.Kind {
	case token.INT:
		value, err := strconv.ParseInt(e.Value, 0, 64)
		require(err == nil)
		return integer(value)
	case token.CHAR:
		value, _, _, err := strconv.UnquoteChar(e.Value[1:], '\'')
		require(err == nil)
		return integer(int64(value))
	}
	text, err := strconv.Unquote(e.Value)
	require(err == nil)
	return operand{text: func(*Machine) string { return text }}
}

func read[T any](o operand, m *Machine) T { return machine.Load[T](m, o.address(m), 0) }

func (c compiler) place(id machine.TypeID, address func(*Machine) machine.Ptr) operand {
	o := operand{typ: c.model.Types[id], address: address}
	switch {
	case o.is(reflect.String):
		o.text = func(m *Machine) string { return m.String(read[machine.Str](o, m)) }
	case o.is(reflect.Bool) || isInteger(o.typ):
		o.number = func(m *Machine) (value uint64) {
			for i, b := range m.ReadNow(address(m), o.typ.Size, 0) {
				value |= uint64(b) << (8 * i)
			}
			return wrap(o.typ, value)
		}
	}
	return o
}

func (c compiler) pointee(o operand) operand {
	require(o.is(reflect.Pointer))
	return c.place(o.typ.Elem, func(m *Machine) machine.Ptr { return m.NotNil(read[machine.Ptr](o, m), 0) })
}

func (c compiler) field(o operand, name string) operand {
	if o.is(reflect.Pointer) {
		o = c.pointee(o)
	}
	require(o.is(reflect.Struct) && name != "_")
	for _, f := range o.typ.Fields {
		if f.Name == name && (f.Package == "" || f.Package == c.Package) {
			return c.place(f.Type, func(m *Machine) machine.Ptr { return o.address(m) + machine.Ptr(f.Offset) })
		}
	}
	panic(refusal{})
}

func (c compiler) element(o, index operand) operand {
	require(o.is(reflect.Array) || o.is(reflect.Slice))
	if index.integer != nil {
		require(*index.integer >= 0 && (o.is(reflect.Slice) || uint64(*index.integer) < o.typ.Length))
	} else {
		require(isInteger(index.typ))
	}
	size := c.model.Types[o.typ.Elem].Size
	return c.place(o.typ.Elem, func(m *Machine) machine.Ptr {
		var s machine.Slice
		if o.is(reflect.Slice) {
			s = read[machine.Slice](o, m)
		} else {
			s = machine.Slice{P: o.address(m), N: int(o.typ.Length)}
		}
		return s.P + machine.Ptr(size*uint64(m.CheckIndex(machine.Index{Value: int(index.number(m))}, s.N, 0)))
	})
}

func length(o operand) func(*Machine) uint64 {
	switch {
	case o.is(reflect.String):
		return func(m *Machine) uint64 { return uint64(len(o.text(m))) }
	case o.is(reflect.Slice):
		return func(m *Machine) uint64 { return uint64(read[machine.Slice](o, m).N) }
	case o.is(reflect.Map):
		return func(m *Machine) uint64 { return uint64(m.MapLen(read[machine.Ptr](o, m), 0)) }
	case o.is(reflect.Chan):
		return func(m *Machine) uint64 { return uint64(m.ChanLen(read[machine.Ptr](o, m))) }
	}
	require(o.is(reflect.Array))
	return func(*Machine) uint64 { return o.typ.Length }
}
