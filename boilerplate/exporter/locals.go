package main

// Go2Pins' names for the variables of a function: main_f_x, main_f_x__at3, main_f__depth and main_f__callerLabel. A
// function that an atom names is rewritten to report its calls and variables to boilerplate/models/calls. What is added
// takes the positions of what is there, so every line stays.

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	callsPath = modelsPrefix + "calls"
	// ownPrefix starts the names that are added to a package.
	ownPrefix = "go2pins_"
	ownCall   = ownPrefix + "call"
)

// watched is a function that atoms speak of.
type watched struct {
	// name is "main_f", or "main_T_m" for a method.
	name   string
	decl   *ast.FuncDecl
	locals []*local
}

// local is a variable of a function. It has several declarations if, say, two loops each have an i.
type local struct {
	name    string
	objects []*types.Var
	// address is an added &x, which has the variable's type once the package is checked again.
	address ast.Expr
}

// oldName is what a name such as main_f_x__at3 stands for: (*accessor(depth)).
type oldName struct {
	accessor string
	depth    int
	problem  string
}

var depthSuffix = regexp.MustCompile(`^(.+)__at([1-9]\d{0,5})$`)

// functionName is "f", or "T.m".
func functionName(p *pkg, decl *ast.FuncDecl) string {
	name := decl.Name.Name
	if decl.Recv != nil {
		receiver := p.info.Defs[decl.Name].(*types.Func).Signature().Recv().Type()
		if pointer, ok := receiver.(*types.Pointer); ok {
			receiver = pointer.Elem()
		}
		if named, ok := types.Unalias(receiver).(*types.Named); ok {
			name = named.Obj().Name() + "." + name
		}
	}
	return name
}

func declaredFunctions(p *pkg) []string {
	names := []string{}
	for _, w := range functionsOf(p) {
		names = append(names, functionName(p, w.decl))
	}
	return names
}

// functionsOf lists the longest names first, so that main_a_b_c is c in a_b before it is b_c in a.
func functionsOf(p *pkg) []*watched {
	var all []*watched
	for _, file := range p.files {
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && f.Body != nil && p.info != nil && f.Name.Name != "_" && !strings.HasPrefix(f.Name.Name, ownPrefix) {
				all = append(all, &watched{name: p.Name + "_" + strings.Replace(functionName(p, f), ".", "_", 1), decl: f})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b *watched) int { return len(b.name) - len(a.name) })
	return all
}

// variables leaves out those of function literals, and those that shadow another of the function's.
func (w *watched) variables(p *pkg) map[string][]*types.Var {
	found := map[string][]*types.Var{}
	add := func(object types.Object) {
		v, ok := object.(*types.Var)
		if !ok || v.Parent() == nil || v.Name() == "_" {
			return
		}
		shadows := func(outer *types.Var) bool { return outer.Parent().Contains(v.Pos()) && outer.Pos() != v.Pos() }
		if !slices.ContainsFunc(found[v.Name()], shadows) {
			found[v.Name()] = append(found[v.Name()], v)
		}
	}
	ast.Inspect(w.decl, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncLit:
			return false
		case *ast.FuncType:
			return node == w.decl.Type
		case *ast.Ident:
			add(p.info.Defs[node])
		case *ast.CaseClause:
			add(p.info.Implicits[node])
		}
		return true
	})
	return found
}

// resolve reports whether a name means something in w, and notes the variable that it needs.
func (w *watched) resolve(p *pkg, name string) (oldName, bool) {
	rest, ok := strings.CutPrefix(name, w.name+"_")
	if !ok {
		return oldName{}, false
	}
	if rest == "_depth" || rest == "_callerLabel" {
		return oldName{accessor: ownPrefix + name}, true
	}
	depth := 0
	if parts := depthSuffix.FindStringSubmatch(rest); parts != nil {
		rest = parts[1]
		depth, _ = strconv.Atoi(parts[2])
	}
	objects := w.variables(p)[rest]
	switch {
	case len(objects) == 0:
		return oldName{}, false
	case slices.ContainsFunc(objects, func(v *types.Var) bool { return !types.Identical(v.Type(), objects[0].Type()) }):
		return oldName{problem: fmt.Sprintf("%s has several variables named %s, of different types", w.decl.Name, rest)}, true
	case isGeneric(p, w.decl) && !isPlain(objects[0].Type()):
		return oldName{problem: fmt.Sprintf("%s is generic, so only its numbers, strings and Booleans can be observed", w.decl.Name)}, true
	}
	if !slices.ContainsFunc(w.locals, func(l *local) bool { return l.name == rest }) {
		w.locals = append(w.locals, &local{name: rest, objects: objects})
	}
	return oldName{accessor: ownPrefix + w.name + "_" + rest, depth: depth}, true
}

func isGeneric(p *pkg, decl *ast.FuncDecl) bool {
	signature := p.info.Defs[decl.Name].(*types.Func).Signature()
	return signature.TypeParams().Len()+signature.RecvTypeParams().Len() > 0
}

// oldNames lists what an atom could have meant, for "did you mean".
func oldNames(p *pkg) (names []string) {
	for _, name := range variableNames(p) {
		names = append(names, p.Name+"_"+name)
	}
	for _, w := range functionsOf(p) {
		names = append(names, w.name+"__callerLabel", w.name+"__depth")
		for name := range w.variables(p) {
			names = append(names, w.name+"_"+name)
		}
	}
	slices.Sort(names)
	return slices.DeleteFunc(names, func(name string) bool { return strings.Contains(name, ownPrefix) })
}

// syntaxAt builds syntax that lies at one position.
type syntaxAt token.Pos

func (at syntaxAt) name(name string) *ast.Ident {
	return &ast.Ident{NamePos: token.Pos(at), Name: name}
}

func (at syntaxAt) literal(kind token.Token, text string) ast.Expr {
	return &ast.BasicLit{ValuePos: token.Pos(at), Kind: kind, Value: text}
}

func (at syntaxAt) address(l *local) ast.Expr {
	l.address = &ast.UnaryExpr{OpPos: token.Pos(at), Op: token.AND, X: at.name(l.name)}
	return l.address
}

func (at syntaxAt) call(receiver, method, action string, args ...ast.Expr) *ast.CallExpr {
	args = slices.Insert(args, 0, at.literal(token.STRING, strconv.Quote(action)))
	return &ast.CallExpr{Fun: &ast.SelectorExpr{X: at.name(receiver), Sel: at.name(method)}, Lparen: token.Pos(at), Args: args, Rparen: token.Pos(at)}
}

// instrument makes the function report its start, the declarations of its observed variables, and its end.
func (w *watched) instrument(p *pkg) {
	body := w.decl.Body
	ast.Inspect(body, func(node ast.Node) bool {
		_, isLiteral := node.(*ast.FuncLit)
		if !isLiteral {
			w.reportDeclarations(p, node)
		}
		return !isLiteral
	})
	start, end := syntaxAt(body.Lbrace), syntaxAt(body.Rbrace)
	var addresses []ast.Expr
	for _, l := range w.locals {
		if l.objects[0].Pos() < body.Lbrace {
			addresses = append(addresses, start.address(l))
		} else {
			// Not nil, which the function may have redefined.
			addresses = append(addresses, &ast.CallExpr{Fun: start.name(ownPrefix + "undeclared"), Lparen: body.Lbrace, Rparen: body.Lbrace})
		}
	}
	enter := start.call(ownPrefix+w.name, "Enter", "enter "+w.decl.Name.Name, addresses...)
	body.List = slices.Insert(body.List, 0,
		ast.Stmt(&ast.AssignStmt{Lhs: []ast.Expr{start.name(ownCall)}, TokPos: body.Lbrace, Tok: token.DEFINE, Rhs: []ast.Expr{enter}}),
		ast.Stmt(&ast.DeferStmt{Defer: body.Rbrace, Call: end.call(ownCall, "Leave", "leave "+w.decl.Name.Name)}))
}

// reports has a call of Declare for each observed variable that accept takes.
func (w *watched) reports(accept func(*types.Var) bool) (statements []ast.Stmt) {
	for i, l := range w.locals {
		if j := slices.IndexFunc(l.objects, accept); j >= 0 {
			at := syntaxAt(l.objects[j].Pos())
			call := at.call(ownCall, "Declare", "declare "+l.name, at.literal(token.INT, strconv.Itoa(i)), at.address(l))
			statements = append(statements, &ast.ExprStmt{X: call})
		}
	}
	return statements
}

func (w *watched) reportDeclarations(p *pkg, node ast.Node) {
	in := func(parts ...ast.Node) []ast.Stmt {
		return w.reports(func(v *types.Var) bool {
			return slices.ContainsFunc(parts, func(part ast.Node) bool { return part != nil && part.Pos() <= v.Pos() && v.Pos() < part.End() })
		})
	}
	afterEach := func(list []ast.Stmt) (all []ast.Stmt) {
		for _, statement := range list {
			all = append(all, statement)
			for labeled, ok := statement.(*ast.LabeledStmt); ok; labeled, ok = statement.(*ast.LabeledStmt) {
				statement = labeled.Stmt
			}
			switch statement.(type) {
			case *ast.AssignStmt, *ast.DeclStmt:
				all = append(all, in(statement)...)
			}
		}
		return all
	}
	before := func(condition ast.Expr, reports []ast.Stmt) ast.Expr {
		for _, report := range slices.Backward(reports) {
			call := report.(*ast.ExprStmt).X
			at := syntaxAt(call.Pos())
			// A comparison is an untyped truth, which fits a condition of any Boolean type.
			truth := &ast.BinaryExpr{X: at.literal(token.INT, "0"), OpPos: call.Pos(), Op: token.EQL, Y: at.literal(token.INT, "0")}
			reported := &ast.BinaryExpr{X: call, OpPos: call.Pos(), Op: token.EQL, Y: truth}
			condition = &ast.BinaryExpr{X: reported, OpPos: call.Pos(), Op: token.LAND, Y: condition}
		}
		return condition
	}
	inClauses := func(init ast.Stmt, body *ast.BlockStmt) {
		hasDefault := slices.ContainsFunc(body.List, func(s ast.Stmt) bool { return s.(*ast.CaseClause).List == nil })
		if !hasDefault && len(in(init)) > 0 {
			body.List = append(body.List, &ast.CaseClause{Case: body.Rbrace, Colon: body.Rbrace})
		}
		for _, statement := range body.List {
			clause := statement.(*ast.CaseClause)
			own := w.reports(func(v *types.Var) bool { return v == p.info.Implicits[clause] })
			clause.Body = slices.Concat(in(init), own, clause.Body)
		}
	}
	switch s := node.(type) {
	case *ast.BlockStmt:
		s.List = afterEach(s.List)
	case *ast.CaseClause:
		s.Body = afterEach(s.Body)
	case *ast.CommClause:
		s.Body = append(in(s.Comm), afterEach(s.Body)...)
	case *ast.IfStmt:
		s.Cond = before(s.Cond, in(s.Init))
	case *ast.ForStmt: // each iteration has variables of its own
		if s.Cond != nil {
			s.Cond = before(s.Cond, in(s.Init))
		} else {
			s.Body.List = append(in(s.Init), s.Body.List...)
		}
	case *ast.RangeStmt:
		s.Body.List = append(in(s.Key, s.Value), s.Body.List...)
	case *ast.SwitchStmt:
		inClauses(s.Init, s.Body)
	case *ast.TypeSwitchStmt:
		inClauses(s.Init, s.Body)
	}
}

// stackSource declares what the instrumented functions use.
func stackSource(p *pkg, functions []*watched) string {
	source := fmt.Sprintf("package %s\nimport %scalls %q\nfunc %[2]sundeclared() (none interface{}) { return }\n", p.Name, ownPrefix, callsPath)
	for _, w := range functions {
		source += fmt.Sprintf("var %s%s %[1]scalls.Stack\n", ownPrefix, w.name)
	}
	return source
}

// accessors declares a function for each name, which takes a depth and returns the variable's address. A variable's
// type may have no name outside its function, so it is given one here.
func (w *watched) accessors(p *pkg) (source string, names []string) {
	stack := ownPrefix + w.name
	source = fmt.Sprintf("func %s__depth(int) *int { return %[1]s.Depth() }\nfunc %[1]s__callerLabel(int) *int { return %[1]s.Label() }\n", stack)
	names = []string{w.name + "__depth", w.name + "__callerLabel"}
	for i, l := range w.locals {
		alias := stack + "_" + l.name + "__type"
		p.types.Scope().Insert(types.NewTypeName(token.NoPos, p.types, alias, p.info.TypeOf(l.address).(*types.Pointer).Elem()))
		source += fmt.Sprintf("func %s_%s(depth int) *%s { return %[1]s.Variable(%[4]d, depth, new(%[3]s)).(*%[3]s) }\n", stack, l.name, alias, i)
		names = append(names, w.name+"_"+l.name)
	}
	return source, names
}
