package main

import "golang.org/x/tools/go/ssa"

// gateColumn is the column of an instruction before which real Go can be made to wait, and 0 for any other. Such a gate
// lies outside the standard library; of the calls, only those count that may leave such code. syntax.go finds the
// syntax again by that column.
func (t *translation) gateColumn(source ssa.Instruction, following []ssa.Instruction) int {
	if !t.pkg.canBeRewritten() {
		return 0
	}
	pos := source.Pos()
	switch s := source.(type) {
	case *ssa.Go, *ssa.Send, *ssa.Select, *ssa.Range, *ssa.Store, *ssa.Lookup, *ssa.MapUpdate:
	case ssa.CallInstruction:
		if f := s.Common().StaticCallee(); f != nil && !isWrapper(f) && t.packageOf(f).canBeRewritten() && t.replacement(f) == nil {
			return 0
		}
	case *ssa.UnOp:
		if field, ok := s.X.(*ssa.FieldAddr); ok && !pos.IsValid() {
			pos = field.Pos()
		} else if !pos.IsValid() {
			pos = t.labels.position(source, following)
		}
	default:
		return 0
	}
	return t.fset.PositionFor(pos, false).Column
}

func (p *pkg) canBeRewritten() bool { return p != nil && !p.Standard && !p.isModel && !p.isStubs }
