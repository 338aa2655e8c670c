package main

import (
	"go/types"

	"golang.org/x/tools/go/ssa"
)

// The field Data of reflect.SliceHeader and StringHeader is a number that lies where a slice or a string has its pointer.
// In the model it is that pointer, and is converted at each use.

var unsafePointer = types.Typ[types.UnsafePointer]

func isHeaderData(structure types.Type, field int) bool {
	named, ok := types.Unalias(structure).(*types.Named)
	return ok && field == 0 && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == "reflect" &&
		(named.Obj().Name() == "SliceHeader" || named.Obj().Name() == "StringHeader")
}

func leadsToHeaderData(address ssa.Value) bool {
	field, ok := address.(*ssa.FieldAddr)
	return ok && isHeaderData(field.X.Type().Underlying().(*types.Pointer).Elem(), field.Field)
}

// useHeaderData is nil for an instruction that does not.
func (t *translation) useHeaderData(source ssa.Instruction) *instruction {
	before := func(typ types.Type, instr *instruction) operand {
		instr.File, instr.Line = t.position(source.Pos(), t.pkg)
		return t.define(t.id(typ), instr)
	}
	slot := func(address ssa.Value) operand {
		return before(types.NewPointer(unsafePointer), t.with("convert", address))
	}
	var read *instruction
	switch s := source.(type) {
	case *ssa.Store:
		if leadsToHeaderData(s.Addr) {
			return &instruction{Op: "store", Args: []operand{slot(s.Addr), before(unsafePointer, t.with("convert", s.Val))}}
		}
	case *ssa.UnOp:
		if leadsToHeaderData(s.X) {
			read = &instruction{Op: "load", Args: []operand{slot(s.X)}}
		}
	case *ssa.Field:
		if isHeaderData(s.X.Type(), s.Field) {
			read = t.with("field", s.X)
			read.Offset = new(int64)
		}
	}
	if read == nil {
		return nil
	}
	return &instruction{Op: "convert", Args: []operand{before(unsafePointer, read)}}
}
