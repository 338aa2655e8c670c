package main

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
)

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
		under := coreOf(operand.Type)
		pointer, isPointer := under.(*types.Pointer)
		if isPointer {
			under = coreOf(pointer.Elem())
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

// coreOf is the underlying type, also of a type parameter whose constraint has a single term.
func coreOf(t types.Type) types.Type {
	constraint, ok := t.Underlying().(*types.Interface)
	if !ok || constraint.NumEmbeddeds() != 1 {
		return t.Underlying()
	}
	if union, ok := constraint.EmbeddedType(0).(*types.Union); !ok {
		return coreOf(constraint.EmbeddedType(0))
	} else if union.Len() == 1 {
		return coreOf(union.Term(0).Type())
	}
	return constraint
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
