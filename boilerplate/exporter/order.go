package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// The specification leaves open when a statement reads its variables. go/ssa reads them from left to right. The
// compiler first makes the statement's calls and receives, each with its own operands, and programs rely on that:
//
//	return total, group.Wait()

// borders are the sorted positions at which the statements of a function start and end. Only the debug references place
// a load, so a function without any has none; the standard library has none, and does not rely on the compiler's order.
type borders []token.Pos

func bordersOf(f *ssa.Function) (all borders) {
	isPlaced := func(b *ssa.BasicBlock) bool { return slices.ContainsFunc(b.Instrs, isDebugRef) }
	if f.Syntax() == nil || !slices.ContainsFunc(f.Blocks, isPlaced) {
		return nil
	}
	ast.Inspect(f.Syntax(), func(node ast.Node) bool {
		switch node.(type) {
		case ast.Stmt, *ast.ValueSpec:
			all = append(all, node.Pos(), node.End())
		case *ast.FuncLit:
			return node == f.Syntax()
		}
		return true
	})
	slices.Sort(all)
	return all
}

func (all borders) statementAt(pos token.Pos) int {
	statement, _ := slices.BinarySearch(all, pos+1)
	return statement
}

// statementsIn cuts each block into the instructions of one statement each.
func (all borders) statementsIn(f *ssa.Function) (statements [][]ssa.Instruction) {
	if all == nil {
		return nil
	}
	for _, b := range f.Blocks {
		end, current := len(b.Instrs), -1
		for i, instr := range slices.Backward(b.Instrs) {
			if pos := instr.Pos(); pos.IsValid() && all.statementAt(pos) != current {
				statements, end, current = append(statements, b.Instrs[i+1:end]), i+1, all.statementAt(pos)
			}
		}
		statements = append(statements, b.Instrs[:end])
	}
	return statements
}

// followCompiler puts the reads of a function where the compiler has them.
func followCompiler(f *ssa.Function) {
	all := bordersOf(f)
	if all == nil {
		return
	}
	for _, b := range f.DomPreorder() {
		if join, ok := b.Instrs[0].(*ssa.Phi); ok && (join.Comment == "&&" || join.Comment == "||") {
			all.readAfter(join)
		}
	}
	for _, statement := range all.statementsIn(f) {
		readLate(statement)
	}
}

// readAfter moves a statement's late reads from before a && or || to behind it: the compiler treats one like a call.
func (all borders) readAfter(join *ssa.Phi) {
	from, to := join.Block().Idom(), join.Block()
	moved := map[ssa.Instruction]bool{}
	staysBefore := func(user ssa.Instruction) bool {
		_, isPhi := user.(*ssa.Phi)
		return !moved[user] && !isDebugRef(user) && (isPhi || !to.Dominates(user.Block()))
	}
	for _, instr := range slices.Backward(from.Instrs) {
		if pos := instr.Pos(); pos.IsValid() && all.statementAt(pos) != all.statementAt(join.Pos()) {
			break
		}
		if v, ok := instr.(ssa.Value); ok && isLate(instr) && !isCopied(v) && !slices.ContainsFunc(*v.Referrers(), staysBefore) {
			moved[instr] = true
		}
	}
	var kept, late []ssa.Instruction
	for _, instr := range from.Instrs {
		if reference, ok := instr.(*ssa.DebugRef); ok {
			referred, _ := reference.X.(ssa.Instruction)
			moved[instr] = moved[referred]
		}
		if moved[instr] {
			late = append(late, instr)
		} else {
			kept = append(kept, instr)
		}
	}
	phis := slices.IndexFunc(to.Instrs, func(instr ssa.Instruction) bool { _, is := instr.(*ssa.Phi); return !is })
	from.Instrs, to.Instrs = kept, slices.Insert(to.Instrs, phis, late...)
}

func isDebugRef(instr ssa.Instruction) bool {
	_, is := instr.(*ssa.DebugRef)
	return is
}

// readLate reorders a statement in place, so that what the compiler leaves to the end waits until it is needed.
func readLate(statement []ssa.Instruction) {
	if !slices.ContainsFunc(statement, isCallOrReceive) {
		return
	}
	var ordered []ssa.Instruction
	// waiting has each instruction that is not placed yet, with the debug references that follow it.
	waiting := map[ssa.Instruction][]ssa.Instruction{}
	fills := map[ssa.Value][]ssa.Instruction{}
	var place func(instr ssa.Instruction)
	place = func(instr ssa.Instruction) {
		group := waiting[instr]
		if group == nil {
			return
		}
		delete(waiting, instr)
		for _, v := range computedOperands(instr) {
			place(v.(ssa.Instruction))
			if part, isValue := instr.(ssa.Value); !isValue || wholeOf(part) != v {
				for _, store := range fills[v] {
					place(store)
				}
			}
		}
		ordered = append(ordered, group...)
	}
	placed := 0
	placeUpTo := func(end int) {
		for ; placed < end; placed++ {
			place(statement[placed])
		}
	}
	for i := 0; i < len(statement); {
		instr, end := statement[i], i+1
		for end < len(statement) && isDebugRef(statement[end]) {
			end++
		}
		waiting[instr] = statement[i:end]
		if literal := literalFilledBy(instr); literal != nil {
			if fills[literal] = append(fills[literal], instr); isCopied(literal) {
				place(instr)
			}
		} else if v, isValue := instr.(ssa.Value); !isValue {
			placeUpTo(end)
		} else if !isLate(instr) || isCopied(v) {
			place(instr)
		}
		i = end
	}
	placeUpTo(len(statement))
	copy(statement, ordered)
}

func isCallOrReceive(instr ssa.Instruction) bool {
	receive, isUnary := instr.(*ssa.UnOp)
	_, isCall := instr.(*ssa.Call)
	return isCall || isUnary && receive.Op == token.ARROW
}

// literalFilledBy is the composite literal that an instruction stores an element of, or nil.
func literalFilledBy(instr ssa.Instruction) ssa.Value {
	if store, ok := instr.(*ssa.Store); ok && isLiteral(wholeOf(store.Addr)) {
		return wholeOf(store.Addr)
	}
	return nil
}

func isLiteral(v ssa.Value) bool {
	made, ok := v.(*ssa.Alloc)
	return ok && slices.Contains([]string{"complit", "slicelit", "varargs"}, made.Comment)
}

// isLate follows cmd/compile/internal/walk/order.go: it is false of what that copies to a temporary.
func isLate(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.UnOp:
		return instr.Op != token.ARROW
	case *ssa.Convert:
		_, makesSlice := instr.Type().Underlying().(*types.Slice)
		return !makesSlice
	case *ssa.Slice:
		return isLiteral(instr.X)
	case *ssa.BinOp, *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Field, *ssa.Index, *ssa.Lookup:
		return true
	case *ssa.ChangeType, *ssa.ChangeInterface, *ssa.MakeInterface, *ssa.MakeClosure:
		return true
	}
	return false
}

// isCopied reports whether the compiler computes v at once: for a select, or to have an address for an interface.
func isCopied(v ssa.Value) bool {
	return slices.ContainsFunc(*v.Referrers(), func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.Select:
			return true
		case *ssa.Send:
			return isSelectCase(user)
		case *ssa.MakeInterface:
			return !isBoxedByValue(v.Type()) && !isVariable(v)
		}
		return false
	})
}

// isSelectCase finds the send that go/ssa makes of a select with one case.
func isSelectCase(send *ssa.Send) bool {
	for node := range ast.Preorder(send.Parent().Syntax()) {
		if clause, ok := node.(*ast.CommClause); ok {
			if statement, sends := clause.Comm.(*ast.SendStmt); sends && statement.Arrow == send.Pos() {
				return true
			}
		}
	}
	return false
}

// isBoxedByValue reports whether the runtime takes a value of the type for an interface, and not its address.
func isBoxedByValue(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Basic:
		byAddress := []types.BasicKind{types.Bool, types.Int8, types.Uint8, types.Complex64, types.Complex128, types.UnsafePointer}
		return !slices.Contains(byAddress, t.Kind())
	case *types.Struct:
		return t.NumFields() == 1 && isBoxedByValue(t.Field(0).Type())
	case *types.Array:
		return t.Len() == 1 && isBoxedByValue(t.Elem())
	case *types.Slice:
		return true
	}
	return false
}

// isVariable reports whether v is read from something that has an address already.
func isVariable(v ssa.Value) bool {
	load, ok := v.(*ssa.UnOp)
	return ok && load.Op == token.MUL && !isLiteral(load.X)
}
