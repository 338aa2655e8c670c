package main

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// The model's addresses are not Go's, and a pointer in its memory is not the number that it converts to. These
// functions find the code that could tell.

func isBasic(t types.Type, kind types.BasicKind) bool { return t.Underlying() == types.Typ[kind] }

// ordersAddress finds uintptr(p) < constant.
func ordersAddress(s *ssa.BinOp) bool {
	matches := func(a, b ssa.Value) bool {
		address, converts := a.(*ssa.Convert)
		limit, isConstant := b.(*ssa.Const)
		return converts && isConstant && isBasic(address.X.Type(), types.UnsafePointer) && limit.Uint64() > 0
	}
	return isOrdering(s) && (matches(s.X, s.Y) || matches(s.Y, s.X))
}

// noteOrderOfAddresses lets the runtime see a comparison by size whose operands may be addresses.
func (t *translation) noteOrderOfAddresses(s *ssa.BinOp) {
	address := func(v ssa.Value) ssa.Value {
		if converted, ok := v.(*ssa.Convert); ok && isBasic(converted.X.Type(), types.Uintptr) {
			v = converted.X
		}
		if _, isConstant := v.(*ssa.Const); isConstant || !isBasic(v.Type(), types.Uintptr) {
			return nil
		}
		return v
	}
	if a, b := address(s.X), address(s.Y); a != nil && b != nil && isOrdering(s) && t.pkg != nil && !t.pkg.isModel {
		t.emit(t.callSched("OrderAddresses", t.operand(a), t.operand(b)))
	}
}

func isOrdering(s *ssa.BinOp) bool {
	return slices.Contains([]token.Token{token.LSS, token.LEQ, token.GTR, token.GEQ}, s.Op)
}

// readsPointerAsNumber finds (*uintptr)(unsafe.Pointer(&x)), where x is a pointer, a slice or a string.
func readsPointerAsNumber(s *ssa.Convert) bool {
	to, isPointer := s.Type().Underlying().(*types.Pointer)
	inner, converts := s.X.(*ssa.Convert)
	if !isPointer || !converts || !isBasic(to.Elem(), types.Uintptr) {
		return false
	}
	from, isPointer := inner.X.Type().Underlying().(*types.Pointer)
	if !isPointer {
		return false
	}
	switch from.Elem().Underlying().(type) {
	case *types.Pointer, *types.Slice:
		return true
	}
	return isString(from.Elem()) || isBasic(from.Elem(), types.UnsafePointer)
}

// looksInsideRuntime finds a conversion that reads the code pointer of a function, or makes a pointer into C's memory.
func looksInsideRuntime(s *ssa.Convert) bool {
	to, isPointer := s.Type().Underlying().(*types.Pointer)
	inner, converts := s.X.(*ssa.Convert)
	if !isPointer || !converts {
		return false
	}
	from, isPointer := inner.X.Type().Underlying().(*types.Pointer)
	if !isPointer {
		return false
	}
	_, isFunction := from.Elem().Underlying().(*types.Signature)
	_, isIndirect := to.Elem().Underlying().(*types.Pointer)
	return isFunction && isIndirect || isOffHeap(to.Elem())
}

func isOffHeap(t types.Type) bool {
	if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Name() == "NotInHeap" && named.Obj().Pkg().Path() == "internal/runtime/sys" {
		return true
	}
	structure, ok := t.Underlying().(*types.Struct)
	return ok && slices.ContainsFunc(slices.Collect(structure.Fields()), func(f *types.Var) bool { return isOffHeap(f.Type()) })
}

// offsetOf is unsafe.Offsetof in generic code. It fails below an embedded field, where x.f and x.E.f look the same.
func (t *translation) offsetOf(selected ssa.Value) (offset int64, ok bool) {
	parts := func(v ssa.Value) (outer ssa.Value, structure types.Type, index int) {
		if load, isLoad := v.(*ssa.UnOp); isLoad {
			v = load.X
		}
		switch v := v.(type) {
		case *ssa.FieldAddr:
			return v.X, v.X.Type().Underlying().(*types.Pointer).Elem(), v.Field
		case *ssa.Field:
			return v.X, v.X.Type(), v.Field
		}
		return nil, nil, 0
	}
	outer, structure, index := parts(selected)
	if _, above, i := parts(outer); structure == nil || above != nil && above.Underlying().(*types.Struct).Field(i).Embedded() {
		return 0, false
	}
	return t.fieldOffset(structure, index)
}

// compareReflected is the call that stands for == or != of two reflect.Values, or nil for another operation.
func (t *translation) compareReflected(s *ssa.BinOp) *instruction {
	named, ok := types.Unalias(s.X.Type()).(*types.Named)
	if !ok || named.Obj().Name() != "Value" || named.Obj().Pkg().Path() != "reflect" {
		return nil
	}
	name := map[token.Token]string{token.EQL: "identical", token.NEQ: "different"}[s.Op]
	return t.with("call", t.modelOf("reflect").ssa.Func(name), s.X, s.Y)
}
