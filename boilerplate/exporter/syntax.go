package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"
)

type pointFinder struct {
	*types.Info
	source *token.File
	// parents are the nodes round the one that is looked at, outermost first.
	parents []ast.Node
	found   []point
}

func pointsOf(file *ast.File, source *token.File, info *types.Info) []point {
	f := &pointFinder{Info: info, source: source, found: []point{}}
	ast.Inspect(file, func(node ast.Node) bool {
		if node == nil {
			f.parents = f.parents[:len(f.parents)-1]
		} else {
			f.visit(node)
			f.parents = append(f.parents, node)
		}
		return true
	})
	return f.found
}

func (f *pointFinder) add(pos token.Pos, p point) {
	at := f.source.PositionFor(pos, false)
	p.Line, p.Column = at.Line, at.Column
	f.found = append(f.found, p)
}

func (f *pointFinder) between(start, end token.Pos) *extent {
	return &extent{f.source.Offset(start), f.source.Offset(end)}
}

func (f *pointFinder) extent(node ast.Node) *extent { return f.between(node.Pos(), node.End()) }

func (f *pointFinder) visit(node ast.Node) {
	switch n := node.(type) {
	case *ast.CallExpr:
		f.add(n.Lparen, f.call(n))
	case *ast.GoStmt:
		f.add(n.Go, f.launch(n.Call))
	case *ast.DeferStmt:
		if n.Call.Lparen != n.Defer { // not one of keepLoopDefers
			f.add(n.Defer, point{Form: pointFormDefer, Whole: f.extent(n), LastLine: f.source.PositionFor(f.function().End(), false).Line})
		}
	case *ast.SendStmt:
		f.add(n.Arrow, f.lastOperand(n.Chan, n.Value))
	case *ast.UnaryExpr:
		if n.Op == token.ARROW {
			f.add(n.OpPos, f.lastOperand(n.X))
		}
	case *ast.SelectStmt:
		f.add(n.Select, f.choice(n))
	case *ast.RangeStmt:
		f.add(n.For, f.loop(n))
	case *ast.Ident, *ast.SelectorExpr, *ast.IndexExpr, *ast.StarExpr:
		f.access(n.(ast.Expr))
	}
}

func (f *pointFinder) function() ast.Node {
	for _, parent := range slices.Backward(f.parents) {
		switch parent.(type) {
		case *ast.FuncDecl, *ast.FuncLit:
			return parent
		}
	}
	return f.parents[0]
}

// lastOperand picks the last that can pass through a generic function and keep its type.
func (f *pointFinder) lastOperand(operands ...ast.Expr) point {
	for _, operand := range slices.Backward(operands) {
		if f.hasOwnType(operand) {
			return point{Form: pointFormOperand, Operand: f.extent(operand)}
		}
	}
	return point{Form: pointFormNone}
}

func (f *pointFinder) hasOwnType(expr ast.Expr) bool {
	tv := f.Types[expr]
	if _, isTuple := tv.Type.(*types.Tuple); isTuple || !tv.IsValue() || tv.Value != nil || tv.IsNil() {
		return false
	}
	isBool := types.Identical(types.Default(tv.Type), types.Typ[types.Bool])
	switch e := ast.Unparen(expr).(type) {
	case *ast.Ident:
		return f.Instances[e].Type == nil
	case *ast.SelectorExpr:
		return f.Instances[e.Sel].Type == nil
	case *ast.IndexExpr:
		return f.hasOwnType(e.X)
	case *ast.IndexListExpr:
		return false
	case *ast.UnaryExpr:
		return e.Op == token.AND || e.Op == token.ARROW || isBool || f.hasOwnType(e.X)
	case *ast.BinaryExpr:
		if basic, ok := tv.Type.Underlying().(*types.Basic); ok && basic.Info()&types.IsBoolean != 0 {
			return isBool
		}
		return f.hasOwnType(e.X) || e.Op != token.SHL && e.Op != token.SHR && f.hasOwnType(e.Y)
	}
	return true
}

// isPlain reports whether an expression can be written twice: it has one line, and no call or receive.
func (f *pointFinder) isPlain(expr ast.Expr) bool {
	for node := range ast.Preorder(expr) {
		if call, ok := node.(*ast.CallExpr); ok && !f.Types[call.Fun].IsType() {
			return false
		} else if unary, ok := node.(*ast.UnaryExpr); ok && unary.Op == token.ARROW {
			return false
		}
	}
	return f.source.PositionFor(expr.Pos(), false).Line == f.source.PositionFor(expr.End(), false).Line
}

func (f *pointFinder) launch(call *ast.CallExpr) point {
	p := f.lastOperand(append([]ast.Expr{call.Fun}, call.Args...)...)
	p.Form = pointFormGo
	if typeutil.Callee(f.Info, call) == types.Universe.Lookup("close") {
		p.Whole, p.Function = f.extent(call.Fun), "close"
	} else if f.hasOwnType(call.Fun) {
		p.Whole = f.extent(call.Fun)
	}
	return p
}

// delaying are the functions whose first parameter is the least time until something happens once.
var delaying = []string{"time.Sleep", "time.After", "time.AfterFunc", "time.NewTimer", "(*time.Timer).Reset"}

func (f *pointFinder) call(call *ast.CallExpr) point {
	p := f.lastOperand(append([]ast.Expr{call.Fun}, call.Args...)...)
	callee := typeutil.StaticCallee(f.Info, call)
	if callee == nil || callee.Pkg() == nil {
		return p
	}
	// A Zipf's number is not the one that it draws.
	if path := callee.Pkg().Path(); (path == "math/rand" || path == "math/rand/v2") && !strings.HasSuffix(callee.FullName(), ".Zipf).Uint64") {
		p.Form, p.Function, p.Whole, p.Operator = pointFormRandom, callee.Name(), f.extent(call.Fun), f.between(call.Lparen, call.Lparen+1)
		return p
	}
	if slices.Contains(delaying, callee.FullName()) && len(call.Args) == callee.Signature().Params().Len() {
		return point{Form: pointFormTimer, Operand: f.extent(call.Args[0])}
	}
	method, _ := call.Fun.(*ast.SelectorExpr)
	if _, isStatement := f.parents[len(f.parents)-1].(*ast.ExprStmt); isStatement && callee.FullName() == "(*sync.Cond).Wait" && method != nil && f.isPlain(method.X) {
		if locker, _, _ := types.LookupFieldOrMethod(f.TypeOf(method.X), true, nil, "L"); locker != nil && locker.Pkg() == callee.Pkg() {
			return point{Form: pointFormCondWait, Operand: f.extent(method), Receiver: f.extent(method.X), Whole: f.extent(call)}
		}
	}
	return p
}

func (f *pointFinder) choice(s *ast.SelectStmt) point {
	p := point{Form: pointFormSelect, Whole: f.extent(s)}
	for _, statement := range s.Body.List {
		comm := statement.(*ast.CommClause)
		c := clause{Body: f.source.Offset(comm.Colon) + 1}
		switch operation := comm.Comm.(type) {
		case *ast.SendStmt:
			c.Channel = f.extent(operation.Chan)
		case *ast.ExprStmt:
			c.Channel = f.extent(ast.Unparen(operation.X).(*ast.UnaryExpr).X)
		case *ast.AssignStmt:
			c.Channel = f.extent(ast.Unparen(operation.Rhs[0]).(*ast.UnaryExpr).X)
		}
		p.Clauses = append(p.Clauses, c)
	}
	return p
}

func (f *pointFinder) loop(s *ast.RangeStmt) point {
	switch f.TypeOf(s.X).Underlying().(type) {
	case *types.Chan:
		return point{Form: pointFormChannelRange, Operand: f.extent(s.X), Whole: f.extent(s), Continues: f.continues(s)}
	case *types.Map:
		if s.Tok == token.ASSIGN {
			break
		}
		p := point{Form: pointFormMapRange, Operand: f.extent(s.X), Operator: f.between(s.For, s.X.Pos()), Variables: []string{"_", "_"}}
		for i, variable := range []ast.Expr{s.Key, s.Value} {
			if name, ok := variable.(*ast.Ident); ok {
				p.Variables[i] = name.Name
			}
		}
		return p
	}
	return point{Form: pointFormNone}
}

// continues lists the statements that start the loop's next round.
func (f *pointFinder) continues(loop *ast.RangeStmt) (found []*extent) {
	labelled, _ := f.parents[len(f.parents)-1].(*ast.LabeledStmt)
	ast.PreorderStack(loop.Body, nil, func(node ast.Node, round []ast.Node) bool {
		if branch, ok := node.(*ast.BranchStmt); ok && branch.Tok == token.CONTINUE {
			if branch.Label == nil && !slices.ContainsFunc(round, isLoop) || branch.Label != nil && labelled != nil && branch.Label.Name == labelled.Label.Name {
				found = append(found, f.extent(branch))
			}
		}
		_, isFunction := node.(*ast.FuncLit)
		return !isFunction
	})
	return found
}

func isLoop(node ast.Node) bool {
	_, isFor := node.(*ast.ForStmt)
	_, isRange := node.(*ast.RangeStmt)
	return isFor || isRange
}

// access describes a variable or an element of a map by how the node round it uses it.
func (f *pointFinder) access(expr ast.Expr) {
	p, pos := point{Form: pointFormRead, Whole: f.extent(expr)}, expr.Pos()
	switch e := expr.(type) {
	case *ast.SelectorExpr:
		pos = e.Sel.Pos()
	case *ast.IndexExpr:
		if pos = e.Lbrack; f.Types[e].Assignable() && !f.Types[e].Addressable() {
			p.Map = f.extent(e.X)
		}
	}
	if !f.Types[expr].Assignable() {
		return
	}
	depth, outer := len(f.parents)-1, expr
	for paren, ok := f.parents[depth].(*ast.ParenExpr); ok; paren, ok = f.parents[depth].(*ast.ParenExpr) {
		depth, outer = depth-1, paren
	}
	switch parent := f.parents[depth].(type) {
	case *ast.AssignStmt:
		if slices.Contains(parent.Lhs, outer) && !f.assignment(&p, parent) {
			return
		}
	case *ast.IncDecStmt:
		if p.Form = pointFormWrite; f.isPlain(expr) {
			p.Form, p.Operator = pointFormUpdate, f.between(parent.TokPos, parent.End())
		}
	case *ast.RangeStmt:
		if parent.X != outer {
			return
		}
	case *ast.UnaryExpr:
		if parent.Op == token.AND {
			return
		}
	case *ast.SelectorExpr, *ast.IndexExpr, *ast.SliceExpr:
		if p.Map == nil && f.isUsedInPlace(expr) {
			return
		}
	}
	f.add(pos, p)
}

// isUsedInPlace reports a type whose fields, elements or methods may need the variable itself, and not a copy.
func (f *pointFinder) isUsedInPlace(expr ast.Expr) bool {
	switch t := f.TypeOf(expr); t.Underlying().(type) {
	case *types.Struct, *types.Array:
		return true
	case *types.Pointer, *types.Interface:
		return false
	default:
		named, ok := types.Unalias(t).(*types.Named)
		return ok && named.NumMethods() > 0
	}
}

func (f *pointFinder) assignment(p *point, s *ast.AssignStmt) (ok bool) {
	clause, _ := f.parents[len(f.parents)-2].(*ast.CommClause)
	if p.Form = pointFormWrite; s.Tok != token.ASSIGN && s.Tok != token.DEFINE && f.isPlain(s.Lhs[0]) && f.isPlain(s.Rhs[0]) {
		p.Form, p.Operator, p.Operand = pointFormUpdate, f.between(s.TokPos, s.TokPos+token.Pos(len(s.Tok.String()))), f.extent(s.Rhs[0])
	} else if len(s.Lhs) == 1 && f.hasOwnType(s.Rhs[0]) && (clause == nil || clause.Comm != s) {
		p.Operand = f.extent(s.Rhs[0])
	}
	return s.Tok != token.DEFINE
}
