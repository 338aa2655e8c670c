package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/printer"
	"go/scanner"
	"go/token"
	"go/types"
	"strings"
)

const atomFileName = "atoms.go2pins"

// atom is a Go expression of a formula, compiled as a function of the package under test.
type atom struct {
	Text     string `json:"text"`
	Function int    `json:"function,omitempty"`
	Error    string `json:"error,omitempty"`
	// Offset is the place of the error in Text, in bytes.
	Offset int `json:"offset,omitempty"`
	// Unknown is the name that was not found, if that is the error.
	Unknown string `json:"unknown,omitempty"`

	name string
}

func variableNames(p *pkg) []string {
	names := []string{}
	for _, name := range p.types.Scope().Names() {
		if _, ok := p.types.Scope().Lookup(name).(*types.Var); ok {
			names = append(names, name)
		}
	}
	return names
}

// atomFile has a function for each atom that is a Boolean expression over the package's variables.
func (l *loader) atomFile(p *pkg) *ast.File {
	source := "package " + p.Name + "\n"
	for i, text := range p.atomTexts {
		a := &atom{Text: text, name: fmt.Sprintf("go2pinsAtom%d", i)}
		p.atoms = append(p.atoms, a)
		if expression := l.checkAtom(p, a); a.Error == "" {
			source += fmt.Sprintf("func %s() bool { return !!(%s) == true }\n", a.name, expression)
		}
	}
	file, err := parser.ParseFile(l.fset, atomFileName, source, parser.SkipObjectResolution)
	if err != nil {
		panic(err)
	}
	return file
}

func (l *loader) checkAtom(p *pkg, a *atom) string {
	expression, err := parser.ParseExprFrom(l.fset, "", a.Text, parser.SkipObjectResolution)
	if list := (scanner.ErrorList{}); errors.As(err, &list) {
		a.Error, a.Offset = list[0].Msg, list[0].Pos.Offset
		return ""
	}
	resolveOldNames(p, expression)
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	var problem types.Error
	if errors.As(types.CheckExpr(l.fset, p.types, token.NoPos, expression, info), &problem) {
		a.Error, a.Offset = problem.Msg, l.fset.Position(problem.Pos).Offset
		if name, ok := strings.CutPrefix(problem.Msg, "undefined: "); ok {
			a.Unknown = name
		}
		return ""
	}
	if basic, ok := info.TypeOf(expression).Underlying().(*types.Basic); !ok || basic.Info()&types.IsBoolean == 0 {
		a.Error = "it is of type " + info.TypeOf(expression).String() + ", and an atom must be true or false"
	}
	return formatted(l.fset, expression)
}

// resolveOldNames turns Go2Pins' name for a global, main_x, into x.
func resolveOldNames(p *pkg, expression ast.Expr) {
	ast.Inspect(expression, func(node ast.Node) bool {
		if name, ok := node.(*ast.Ident); ok && p.types.Scope().Lookup(name.Name) == nil {
			if short, ok := strings.CutPrefix(name.Name, p.Name+"_"); ok && p.types.Scope().Lookup(short) != nil {
				name.Name = short
			}
		}
		return true
	})
}

func formatted(fset *token.FileSet, expression ast.Expr) string {
	var out strings.Builder
	printer.Fprint(&out, fset, expression)
	return out.String()
}
