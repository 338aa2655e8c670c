package main

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// The specification leaves open when a statement reads its variables. go/ssa reads them from left to right. The
// compiler first makes the statement's calls and receives, each with its own operands, and programs rely on that:
//
//	return total, group.Wait()

// skipRangedArrays rewrites the ranges over an array that ask for no element, since go/ssa would copy the array.
func skipRangedArrays(file *ast.File, info *types.Info) {
	ast.Inspect(file, func(node ast.Node) bool {
		loop, ok := node.(*ast.RangeStmt)
		if !ok || info.TypeOf(loop.X) == nil {
			return true
		}
		if value, isName := loop.Value.(*ast.Ident); loop.Value != nil && (!isName || value.Name != "_") {
			return true
		}
		operand := info.Types[loop.X]
		under := operand.Type.Underlying()
		pointer, isPointer := under.(*types.Pointer)
		if isPointer {
			under = pointer.Elem().Underlying()
		}
		switch array, isArray := under.(*types.Array); {
		case !isArray:
		case !hasCallOrReceive(loop.X, info):
			length := constant.MakeInt64(array.Len())
			loop.X, loop.Value = &ast.BasicLit{ValuePos: loop.X.Pos(), Kind: token.INT, Value: length.String()}, nil
			info.Types[loop.X] = types.TypeAndValue{Type: types.Typ[types.Int], Value: length}
		case !isPointer && operand.Addressable():
			loop.X = &ast.UnaryExpr{OpPos: loop.X.Pos(), Op: token.AND, X: loop.X}
			info.Types[loop.X] = types.TypeAndValue{Type: types.NewPointer(operand.Type)}
		}
		return true
	})
}

func hasCallOrReceive(expr ast.Expr, info *types.Info) (found bool) {
	ast.Inspect(expr, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.CallExpr:
			found = found || !info.Types[node.Fun].IsType() && info.Types[node].Value == nil
		case *ast.UnaryExpr:
			found = found || node.Op == token.ARROW
		}
		return !found
	})
	return found
}

// statementsIn cuts each block into the instructions of one statement each. Only the debug references place a load, so
// a function without any gives nothing; the standard library has none, and does not rely on the compiler's order.
func statementsIn(f *ssa.Function) (statements [][]ssa.Instruction) {
	isPlaced := func(b *ssa.BasicBlock) bool { return slices.ContainsFunc(b.Instrs, isDebugRef) }
	if f.Syntax() == nil || !slices.ContainsFunc(f.Blocks, isPlaced) {
		return nil
	}
	var borders []token.Pos
	ast.Inspect(f.Syntax(), func(node ast.Node) bool {
		switch node.(type) {
		case ast.Stmt, *ast.ValueSpec:
			borders = append(borders, node.Pos(), node.End())
		case *ast.FuncLit:
			return node == f.Syntax()
		}
		return true
	})
	slices.Sort(borders)
	for _, b := range f.Blocks {
		end, current := len(b.Instrs), -1
		for i, instr := range slices.Backward(b.Instrs) {
			if pos := instr.Pos(); pos.IsValid() {
				if statement, _ := slices.BinarySearch(borders, pos+1); statement != current {
					statements, end, current = append(statements, b.Instrs[i+1:end]), i+1, statement
				}
			}
		}
		statements = append(statements, b.Instrs[:end])
	}
	return statements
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
			if fills[literal] = append(fills[literal], instr); isCopiedForInterface(literal) {
				place(instr)
			}
		} else if v, isValue := instr.(ssa.Value); !isValue {
			placeUpTo(end)
		} else if !isLate(instr) || isCopiedForInterface(v) {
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
	case *ssa.ChangeType, *ssa.ChangeInterface, *ssa.MakeInterface:
		return true
	}
	return false
}

// isCopiedForInterface reports whether the compiler computes v at once, to have an address for an interface.
func isCopiedForInterface(v ssa.Value) bool {
	return !isBoxedByValue(v.Type()) && !isVariable(v) && slices.ContainsFunc(*v.Referrers(), func(user ssa.Instruction) bool {
		_, boxes := user.(*ssa.MakeInterface)
		return boxes
	})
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
