package main

import (
	"go/ast"
	"go/doc"
	"strings"
	"unicode"
	"unicode/utf8"
)

// root is a package that was asked for, with its tests.
type root struct {
	Path    string
	Folder  string
	Entries []*entry

	pkg      *pkg // the test variant, if there is one
	external *pkg // package p_test
	testMain *entry
	godebug  string
}

type entry struct {
	listedEntry
	pkg *pkg
	// example is set for one that `go test` runs, because it has an output comment.
	example *doc.Example
	isFuzz  bool
}

func (l *loader) listing() (all listing) {
	for _, r := range l.roots {
		p := listedPackage{Path: r.Path, Folder: r.Folder}
		for _, e := range r.Entries {
			p.Entries = append(p.Entries, e.listedEntry)
		}
		all.Packages = append(all.Packages, p)
	}
	return all
}

func (l *loader) root(path string) *root {
	for _, r := range l.roots {
		if r.Path == path {
			return r
		}
	}
	panic("no such root: " + path)
}

func (l *loader) findRoots(packages []*listed) {
	l.roots = []*root{}
	for _, p := range packages {
		tested, isBinary := strings.CutSuffix(p.ImportPath, ".test")
		if p.DepOnly || p.ForTest != "" || isBinary && p.Name == "main" && l.byID[tested] != nil {
			continue
		}
		suffix := " [" + p.ImportPath + ".test]"
		r := &root{Path: p.ImportPath, Folder: p.Dir, Entries: []*entry{}, godebug: p.DefaultGODEBUG}
		r.pkg, r.external = l.byID[p.ImportPath], l.byID[p.ImportPath+"_test"+suffix]
		if variant := l.byID[p.ImportPath+suffix]; variant != nil {
			r.pkg = variant
		}
		if binary := l.byID[p.ImportPath+".test"]; binary != nil {
			r.godebug = binary.DefaultGODEBUG
		}
		l.findEntries(r, r.pkg)
		if r.external != nil {
			l.findEntries(r, r.external)
		}
		l.roots = append(l.roots, r)
	}
}

func (l *loader) findEntries(r *root, p *pkg) {
	p.GoFiles = append(p.GoFiles, p.CgoFiles...)
	l.parse(p)
	for _, file := range p.files {
		inTestFile := strings.HasSuffix(l.fset.File(file.Pos()).Name(), "_test.go")
		examples := map[string]*doc.Example{}
		if inTestFile {
			for _, example := range doc.Examples(file) {
				if example.Output != "" || example.EmptyOutput {
					examples["Example"+example.Name] = example
				}
			}
		}
		for _, decl := range file.Decls {
			f, ok := decl.(*ast.FuncDecl)
			if !ok || f.Recv != nil {
				continue
			}
			at := l.fset.Position(f.Name.Pos())
			e := &entry{listedEntry{Name: f.Name.Name, File: at.Filename, Line: at.Line, Directives: l.directives(f.Doc)}, p, examples[f.Name.Name], false}
			e.isFuzz = inTestFile && hasTestPrefix(e.Name, "Fuzz") && takes(f, "F")
			switch {
			case e.Name == "main" && p.Name == "main" && !inTestFile:
				r.Entries = append(r.Entries, e)
			case inTestFile && e.Name == "TestMain" && takes(f, "M"):
				r.testMain = e
			case inTestFile && hasTestPrefix(e.Name, "Test") && takes(f, "T"), e.example != nil, e.isFuzz:
				e.IsTest = true
				r.Entries = append(r.Entries, e)
			}
		}
	}
}

func hasTestPrefix(name, prefix string) bool {
	rest, ok := strings.CutPrefix(name, prefix)
	first, _ := utf8.DecodeRuneInString(rest)
	return ok && !unicode.IsLower(first)
}

// takes reports whether f's only parameter is a pointer to a type of that name, which is all that `go test` asks.
func takes(f *ast.FuncDecl, name string) bool {
	if f.Type.Params.NumFields() != 1 || f.Type.Results.NumFields() != 0 || f.Type.TypeParams != nil {
		return false
	}
	pointer, ok := f.Type.Params.List[0].Type.(*ast.StarExpr)
	if !ok {
		return false
	}
	switch t := pointer.X.(type) {
	case *ast.SelectorExpr:
		return t.Sel.Name == name
	case *ast.Ident:
		return t.Name == name
	}
	return false
}

const directivePrefix = "//go2pins:"

func (l *loader) directives(doc *ast.CommentGroup) []directive {
	found := []directive{}
	if doc != nil {
		for _, comment := range doc.List {
			if strings.HasPrefix(comment.Text, directivePrefix) {
				at := l.fset.Position(comment.Pos())
				found = append(found, directive{comment.Text, at.Filename, at.Line, at.Column})
			}
		}
	}
	return found
}

// directiveArguments returns what follows each //go2pins:name in a doc comment.
func directiveArguments(doc *ast.CommentGroup, name string) []string {
	var found []string
	if doc != nil {
		for _, comment := range doc.List {
			if word, rest, _ := strings.Cut(comment.Text, " "); word == directivePrefix+name {
				found = append(found, strings.TrimSpace(rest))
			}
		}
	}
	return found
}
