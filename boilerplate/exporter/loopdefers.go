package main

import (
	"go/ast"
	"go/token"
)

// keepLoopDefers works round go/ssa, which drops the running of deferred calls from a function whose only defer
// statements are in a range over a function. It gives such a function one of its own, which never runs.
func keepLoopDefers(file *ast.File) {
	ast.Inspect(file, func(node ast.Node) bool {
		var body *ast.BlockStmt
		switch node := node.(type) {
		case *ast.FuncDecl:
			body = node.Body
		case *ast.FuncLit:
			body = node.Body
		}
		if body != nil && defersIn(body, true) && !defersIn(body, false) {
			at := body.Lbrace
			block := func(list ...ast.Stmt) *ast.BlockStmt { return &ast.BlockStmt{Lbrace: at, List: list, Rbrace: at} }
			nothing := &ast.FuncLit{Type: &ast.FuncType{Func: at, Params: &ast.FieldList{}}, Body: block()}
			never := &ast.SwitchStmt{Switch: at, Tag: &ast.BasicLit{ValuePos: at, Kind: token.INT, Value: "0"}, Body: block(&ast.CaseClause{
				Case: at,
				List: []ast.Expr{&ast.BasicLit{ValuePos: at, Kind: token.INT, Value: "1"}},
				Body: []ast.Stmt{&ast.DeferStmt{Defer: at, Call: &ast.CallExpr{Fun: nothing, Lparen: at, Rparen: at}}},
			})}
			body.List = append([]ast.Stmt{never}, body.List...)
		}
		return true
	})
}

func defersIn(body *ast.BlockStmt, alsoInRanges bool) (found bool) {
	ast.Inspect(body, func(node ast.Node) bool {
		switch node.(type) {
		case *ast.DeferStmt:
			found = true
		case *ast.RangeStmt:
			return alsoInRanges
		case *ast.FuncLit:
			return false
		}
		return !found
	})
	return found
}

// isLoopDefersOwn knows the function literal that keepLoopDefers adds by its body, which takes no room in the source.
func isLoopDefersOwn(node ast.Node) bool {
	literal, ok := node.(*ast.FuncLit)
	return ok && literal.Body.Lbrace == literal.Body.Rbrace
}
