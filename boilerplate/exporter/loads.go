package main

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// go/ssa loads more than the program reads, and each such load would be one side of a race that Go does not have.

// onlyUser is the one instruction that uses the value of an expression, or nil. A variable has references of its own.
func onlyUser(v ssa.Value) ssa.Instruction {
	users := slices.DeleteFunc(slices.Clone(*v.Referrers()), isDebugRef)
	if len(users) != 1 || len(*v.Referrers()) > 2 {
		return nil
	}
	return users[0]
}

// receiversIn finds the structs that are loaded whole only to call a promoted method, as in s.Lock() for an embedded
// *sync.Mutex. Each of them, and each struct within it on the way to the receiver, stands for its address instead.
func receiversIn(f *ssa.Function) map[ssa.Value]bool {
	found := map[ssa.Value]bool{}
	for _, b := range f.Blocks {
		var previous ssa.Instruction
		for _, instr := range b.Instrs {
			if field, ok := instr.(*ssa.Field); ok && previous != nil && field.X == asValue(previous) && onlyUser(field.X) == field {
				inner, isField := previous.(*ssa.Field)
				if isVariable(field.X) || isField && found[inner.X] {
					found[field.X] = true
				}
			}
			if !isDebugRef(instr) {
				previous = instr
			}
		}
	}
	return found
}

func asValue(instr ssa.Instruction) ssa.Value {
	v, _ := instr.(ssa.Value)
	return v
}

func (t *translation) load(s *ssa.UnOp) *instruction {
	switch {
	case t.receivers[s]:
		return t.with("copy", s.X)
	case isOnlyMeasured(s):
		return &instruction{Op: "copy", Args: []operand{constantOperand{Type: t.id(s.Type())}}}
	}
	return t.with("load", s.X)
}

func (t *translation) fieldOfValue(s *ssa.Field) *instruction {
	if !t.receivers[s.X] {
		return t.field("field", s.X, s.X.Type(), s.Field)
	}
	address := t.field("fieldAddress", s.X, s.X.Type(), s.Field)
	if t.receivers[s] {
		return address
	}
	address.File, address.Line = t.position(s.Pos(), t.pkg)
	return &instruction{Op: "load", Args: []operand{t.define(t.id(types.NewPointer(s.Type())), address)}}
}

// isOnlyMeasured finds the operand of unsafe.Sizeof or Alignof in generic code, which is not evaluated.
func isOnlyMeasured(load *ssa.UnOp) bool {
	call, ok := onlyUser(load).(*ssa.Call)
	if !ok {
		return false
	}
	builtin, ok := call.Call.Value.(*ssa.Builtin)
	return ok && (builtin.Name() == "Sizeof" || builtin.Name() == "Alignof")
}
