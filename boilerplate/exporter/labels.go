package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"time"

	"golang.org/x/tools/go/ssa"
)

// labels finds the lines and the program's own names that a counterexample shows for a function's instructions.
type labels struct {
	expressions map[ssa.Value]ast.Expr
	last        token.Pos
	pkg         *types.Package
	// unnamed is set when name has had to describe a value by its type.
	unnamed bool
}

func newLabels(f *ssa.Function) *labels {
	l := &labels{expressions: map[ssa.Value]ast.Expr{}, last: f.Pos()}
	for outer := f; outer != nil; outer = outer.Parent() {
		if declared := outer.Object(); declared != nil {
			l.pkg = declared.Pkg()
		}
	}
	for _, b := range f.Blocks {
		for _, instr := range b.Instrs {
			ref, ok := instr.(*ssa.DebugRef)
			if !ok {
				continue
			}
			// A variable's name is a better label than the call or literal that gave it its value.
			if known := l.expressions[ref.X]; known == nil || !isPlace(known) && isPlace(ref.Expr) {
				l.expressions[ref.X] = ref.Expr
			}
		}
	}
	return l
}

func isPlace(expr ast.Expr) bool {
	switch expr.(type) {
	case *ast.Ident, *ast.SelectorExpr, *ast.IndexExpr, *ast.StarExpr:
		return true
	}
	return false
}

// position falls back on the next instruction that has one, which is the one that uses an implicit load.
func (l *labels) position(instr ssa.Instruction, following []ssa.Instruction) token.Pos {
	pos := instr.Pos()
	switch instr := instr.(type) {
	case *ssa.Phi: // its position is that of its variable's declaration, which must not pass on to what follows
		pos = token.NoPos
	case *ssa.Next:
		pos = instr.Iter.Pos()
	}
	if call, ok := instr.(*ssa.Call); ok && !pos.IsValid() && len(call.Call.Args) == 1 {
		// The call of an iterator stands at its loop.
		if body, ok := call.Call.Args[0].(*ssa.MakeClosure); ok {
			pos = body.Fn.Pos()
		}
	}
	for _, next := range following[:min(len(following), 8)] {
		if !pos.IsValid() {
			pos = next.Pos()
		}
	}
	if pos.IsValid() {
		l.last = pos
	}
	return l.last
}

func (l *labels) describe(source ssa.Instruction, following []ssa.Instruction, instr *instruction) {
	switch s := source.(type) {
	case ssa.CallInstruction:
		instr.Subject, instr.Callee = l.call(s.Common())
	case *ssa.Alloc:
		instr.Subject = l.name(s)
	case *ssa.Store:
		instr.Subject = l.name(s.Addr)
		if _, isField := s.Addr.(*ssa.FieldAddr); isField {
			return
		}
		if ref, ok := following[0].(*ssa.DebugRef); ok && ref.X == s.Val && ref.Expr.Pos() <= s.Pos() && s.Pos() < ref.Expr.End() {
			instr.Subject = text(ref.Expr)
		}
	case *ssa.UnOp:
		instr.Subject = l.name(s.X)
	case *ssa.Send:
		instr.Subject = l.name(s.Chan)
	case *ssa.MapUpdate:
		instr.Subject = l.name(s.Map)
	case *ssa.Lookup:
		instr.Subject = l.name(s.X)
	case *ssa.Range:
		instr.Subject = l.name(s.X)
	case *ssa.Next:
		instr.Subject = l.name(s.Iter.(*ssa.Range).X)
	}
}

func (l *labels) call(call *ssa.CallCommon) (subject string, called *callee) {
	if call.IsInvoke() {
		return l.name(call.Value), calledMethod(call.Method)
	}
	called = &callee{Name: l.name(call.Value)}
	if f := call.StaticCallee(); f != nil && f.Signature.Recv() != nil {
		called = calledMethod(f.Object())
	} else if f != nil && f.Object() != nil && f.Parent() == nil && len(f.FreeVars) == 0 {
		if called.Name = f.Object().Name(); l.pkg != nil && f.Object().Pkg() != nil && f.Object().Pkg() != l.pkg {
			called.Name = f.Object().Pkg().Name() + "." + called.Name
		}
	} else if builtin, ok := call.Value.(*ssa.Builtin); ok && builtin.Name() == "close" {
		called.Role = "close"
	}
	if l.unnamed = false; len(call.Args) > 0 {
		subject = l.name(call.Args[0])
	}
	called.Unnamed = l.unnamed
	return subject, called
}

// methodRoles goes by the name alone, as Go's interfaces do: a lock of any package is told as one.
var methodRoles = map[string]string{
	"Lock": "lock", "Unlock": "unlock", "RLock": "readLock", "RUnlock": "readUnlock", "TryLock": "tryLock", "TryRLock": "tryLock",
	"Wait": "wait", "Signal": "signal", "Broadcast": "broadcast", "Done": "done", "Helper": "helper",
}

func calledMethod(f types.Object) *callee {
	return &callee{Name: f.Name(), Method: true, Role: methodRoles[f.Name()]}
}

func text(expr ast.Expr) string {
	if address, ok := expr.(*ast.UnaryExpr); ok && address.Op == token.AND {
		expr = address.X
	}
	runes := []rune(types.ExprString(expr))
	if len(runes) > 60 {
		return string(runes[:59]) + "…"
	}
	return string(runes)
}

// spelled gives a constant by its value, since the SSA form keeps no expression for it.
func spelled(c *ssa.Const) string {
	switch {
	case c.Value == nil && c.IsNil():
		return "nil"
	case c.Value == nil:
		return types.TypeString(c.Type(), (*types.Package).Name) + "{}"
	case c.Type().String() == "time.Duration":
		return time.Duration(c.Int64()).String()
	}
	return c.Value.String()
}

// name is what the source calls a value, or the variable that an address points to.
func (l *labels) name(v ssa.Value) string {
	f, _ := v.(*ssa.Function)
	if _, isLiteral := l.expressions[v].(*ast.FuncLit); isLiteral || f != nil && f.Parent() != nil {
		if isPlace(l.expressions[v]) {
			return text(l.expressions[v])
		}
		l.unnamed = true
		return "a function literal"
	}
	switch v := v.(type) {
	case *ssa.Parameter, *ssa.FreeVar, *ssa.Global, *ssa.Builtin, *ssa.Function:
		return v.Name()
	case *ssa.Const:
		return spelled(v)
	case *ssa.FieldAddr:
		f := v.X.Type().Underlying().(*types.Pointer).Elem().Underlying().(*types.Struct).Field(v.Field)
		if f.Embedded() {
			return l.name(v.X)
		}
		return l.name(v.X) + "." + f.Name()
	case *ssa.IndexAddr:
		index := "…"
		if c, ok := v.Index.(*ssa.Const); ok {
			index = c.Value.String()
		} else if expr := l.expressions[v.Index]; expr != nil {
			index = text(expr)
		}
		return l.name(v.X) + "[" + index + "]"
	case *ssa.Alloc:
		if token.IsIdentifier(v.Comment) && v.Comment != "new" && v.Comment != "complit" {
			return v.Comment
		}
	case *ssa.UnOp:
		if v.Op == token.MUL {
			return l.name(v.X)
		}
	case *ssa.ChangeType:
		return l.name(v.X)
	case *ssa.MakeInterface:
		return l.name(v.X)
	}
	if expr := l.expressions[v]; expr != nil {
		return text(expr)
	}
	if phi, ok := v.(*ssa.Phi); ok && token.IsIdentifier(phi.Comment) {
		return phi.Comment
	}
	l.unnamed = true
	return "a " + types.TypeString(v.Type(), (*types.Package).Name)
}

// registerNames tells which registers hold a parameter or local variable.
func registerNames(f *ssa.Function, registers map[ssa.Value]int) map[int]string {
	names := map[int]string{}
	name := func(v ssa.Value, text string) {
		if register, ok := registers[v]; ok && names[register] == "" && token.IsIdentifier(text) {
			names[register] = text
		}
	}
	for _, v := range f.Params {
		name(v, v.Name())
	}
	for _, v := range f.FreeVars {
		name(v, v.Name())
	}
	for _, b := range f.Blocks {
		for _, instr := range b.Instrs {
			if ref, ok := instr.(*ssa.DebugRef); ok {
				if v, ok := ref.Object().(*types.Var); ok && v.Parent() != nil && v.Parent() != v.Pkg().Scope() {
					name(ref.X, v.Name())
				}
			}
		}
	}
	return names
}
