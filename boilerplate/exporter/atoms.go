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
	"maps"
	"slices"
	"strings"
)

const atomFileName = "atoms.go2pins"

// atom is a Go expression of a formula, compiled as a function of the package under test.
type atom struct {
	atomReport

	name       string
	pkg        *pkg
	expression ast.Expr
	// declared are the names that it takes from the package, as they are written.
	declared []string
}

// scopes are the packages whose variables atoms can read: the root, and its external tests.
func (r *root) scopes() []*pkg {
	if r.external != nil {
		return []*pkg{r.pkg, r.external}
	}
	return []*pkg{r.pkg}
}

// atoms has each atom from the scope in which it means something.
func (r *root) atoms() []*atom {
	atoms := append([]*atom{}, r.pkg.atoms...)
	if r.external == nil || len(r.external.atoms) != len(atoms) {
		return atoms
	}
	for i, other := range r.external.atoms {
		switch own := atoms[i]; {
		case own.Error == "" && other.Error == "" && len(other.declared) > 0:
			own.Error = fmt.Sprintf("%s is in both %s and %s: write %[2]s_%[1]s or %[3]s_%[1]s", other.declared[0], r.pkg.Name, r.external.Name)
		case own.Error != "" && (other.Error == "" || slices.Contains(other.declared, own.Unknown)):
			atoms[i] = other
		}
	}
	return atoms
}

func variableNames(packages ...*pkg) []string {
	names := []string{}
	for _, p := range packages {
		for _, name := range p.types.Scope().Names() {
			if _, ok := p.types.Scope().Lookup(name).(*types.Var); ok && !strings.HasPrefix(name, ownPrefix) {
				names = append(names, name)
			}
		}
	}
	return names
}

// freeNames lists the identifiers of an expression, without the fields and methods that it selects.
func freeNames(expression ast.Expr) (names []*ast.Ident) {
	ast.Inspect(expression, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			names = append(names, freeNames(node.X)...)
			return false
		case *ast.Ident:
			names = append(names, node)
		}
		return true
	})
	return names
}

// atomScope is what the atoms of a package use besides its own declarations.
type atomScope struct {
	old       map[string]oldName
	functions []*watched
	// imports has the paths of packages by their names.
	imports map[string]string
}

// addAtoms gives a package, which has been checked, a function for each atom that is a Boolean expression. check checks
// the package anew, and returns a checker for further files.
func (l *loader) addAtoms(p *pkg, checker *types.Checker, check func() *types.Checker) {
	scope := l.parseAtoms(p)
	if len(scope.functions) > 0 {
		for _, w := range scope.functions {
			w.instrument(p)
		}
		p.files = append(p.files, l.parseOwn(stackSource(p, scope.functions)))
		checker = check()
	}
	header := "package " + p.Name + "\n"
	for _, name := range slices.Sorted(maps.Keys(scope.imports)) {
		header += fmt.Sprintf("import %s %q\n", name, scope.imports[name])
	}
	source := header
	for _, w := range scope.functions {
		accessors, names := w.accessors(p)
		source, p.locals = source+accessors, append(p.locals, names...)
	}
	// The atoms are tried out in the scope of this file, which also has the imports.
	declarations := l.parseOwn(source + "const _ = 0\n")
	checker.Files([]*ast.File{declarations})
	source = header
	for _, a := range p.atoms {
		if a.Error == "" {
			l.checkAtom(p, a, scope, declarations.End()-1)
		}
		if a.Error == "" {
			source += fmt.Sprintf("func %s() bool { return !!(%s) == (0 == 0) }\n", a.name, formatted(l.fset, a.expression))
		}
	}
	atoms := l.parseOwn(source)
	checker.Files([]*ast.File{atoms})
	p.files = append(p.files, declarations, atoms)
}

func (l *loader) parseOwn(source string) *ast.File {
	file, err := parser.ParseFile(l.fset, atomFileName, source, parser.SkipObjectResolution)
	if err != nil {
		panic(err)
	}
	return file
}

// parseAtoms also turns Go2Pins' name for a global, main_x, into x.
func (l *loader) parseAtoms(p *pkg) *atomScope {
	scope := &atomScope{old: map[string]oldName{}, imports: map[string]string{}}
	functions, imports := functionsOf(p), importsOf(p)
	for i, text := range p.atomTexts {
		a := &atom{atomReport: atomReport{Text: text}, name: fmt.Sprintf("%satom%d", ownPrefix, i), pkg: p}
		p.atoms = append(p.atoms, a)
		var err error
		a.expression, err = parser.ParseExprFrom(l.fset, "", text, parser.SkipObjectResolution)
		if list := (scanner.ErrorList{}); errors.As(err, &list) {
			a.Error, a.Offset = list[0].Msg, list[0].Pos.Offset
			continue
		}
		for _, name := range freeNames(a.expression) {
			short, isOld := strings.CutPrefix(name.Name, p.Name+"_")
			switch {
			case p.types.Scope().Lookup(name.Name) != nil:
				a.declared = append(a.declared, name.Name)
			case imports[name.Name] != "":
				scope.imports[name.Name] = imports[name.Name]
			case isOld && p.types.Scope().Lookup(short) != nil:
				name.Name = short
			case isOld:
				scope.resolve(p, functions, name.Name)
			}
		}
	}
	return scope
}

func (s *atomScope) resolve(p *pkg, functions []*watched, name string) {
	if _, known := s.old[name]; known {
		return
	}
	for _, w := range functions {
		if old, ok := w.resolve(p, name); ok {
			if s.old[name] = old; old.problem == "" && !slices.Contains(s.functions, w) {
				s.functions = append(s.functions, w)
			}
			return
		}
	}
}

func importsOf(p *pkg) map[string]string {
	paths := map[string]string{}
	for _, file := range p.files {
		for _, spec := range file.Imports {
			if name := p.info.PkgNameOf(spec); name != nil && name.Name() != "_" && name.Name() != "." && paths[name.Name()] == "" {
				paths[name.Name()] = strings.Trim(spec.Path.Value, "\"`")
			}
		}
	}
	return paths
}

// checkAtom leaves either an error, or an expression in which the old names are calls of their accessors.
func (l *loader) checkAtom(p *pkg, a *atom, scope *atomScope, at token.Pos) {
	fail := func(pos token.Pos, message string) { a.Error, a.Offset = message, l.fset.Position(pos).Offset }
	names := freeNames(a.expression)
	for _, name := range names {
		if old, ok := scope.old[name.Name]; old.problem != "" {
			fail(name.Pos(), old.problem)
			return
		} else if ok {
			address := p.types.Scope().Lookup(old.accessor).Type().(*types.Signature).Results().At(0).Type()
			p.types.Scope().Innermost(at).Insert(types.NewVar(token.NoPos, p.types, name.Name, address.(*types.Pointer).Elem()))
		}
	}
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	var problem types.Error
	if errors.As(types.CheckExpr(l.fset, p.types, at, a.expression, info), &problem) {
		fail(problem.Pos, problem.Msg)
		if name, ok := strings.CutPrefix(problem.Msg, "undefined: "); ok && token.IsIdentifier(name) {
			if a.Unknown = name; strings.Contains(name, "_") {
				a.Candidates = oldNames(p)
			}
		}
		return
	}
	if basic, ok := info.TypeOf(a.expression).Underlying().(*types.Basic); !ok || basic.Info()&types.IsBoolean == 0 {
		a.Error = "it is of type " + types.TypeString(info.TypeOf(a.expression), (*types.Package).Name) + ", and an atom must be true or false"
	}
	ast.Inspect(a.expression, func(node ast.Node) bool {
		if receive, ok := node.(*ast.UnaryExpr); ok && receive.Op == token.ARROW {
			fail(receive.Pos(), "a receive has a side effect")
		}
		return true
	})
	for _, name := range names {
		if old, ok := scope.old[name.Name]; ok {
			name.Name = fmt.Sprintf("(*%s(%d))", old.accessor, old.depth)
		}
	}
}

func formatted(fset *token.FileSet, expression ast.Expr) string {
	var out strings.Builder
	printer.Fprint(&out, fset, expression)
	return out.String()
}

func (r *root) atomReports() (all []*atomReport) {
	for _, a := range r.atoms() {
		all = append(all, &a.atomReport)
	}
	return all
}
