package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/ssa"
)

// pkg is a package as one test binary sees it; a package and its test variant are two.
type pkg struct {
	*listed
	path   string
	needed bool // imported by a package that is read from source
	parsed sync.Once
	files  []*ast.File
	err    error
	loaded bool
	types  *types.Package
	info   *types.Info
	ssa    *ssa.Package

	isModel bool
	isStubs bool
	// isChosen is set by choosePureGo.
	isChosen bool

	// tables has the contents of the variables that takeTables has emptied.
	tables map[string][]cell

	atomTexts []string
	atoms     []*atom
	// locals are the old names of the functions' variables that atoms can read.
	locals []string
}

// isUsers reports whether the package is the user's own, as opposed to a library.
func (p *pkg) isUsers() bool {
	return !p.Standard && !p.isModel && (p.Module == nil || p.Module.Main || !p.DepOnly)
}

// loader reads from source only what lies inside the library boundary, and takes the rest from export data.
// go/packages cannot: there, whatever imports a package that is read from source must be read from source too.
type loader struct {
	req     *request
	fset    *token.FileSet
	prog    *ssa.Program
	byID    map[string]*pkg
	byTypes map[*types.Package]*pkg
	// visible holds the packages that export data can mention, by path.
	visible map[string]*types.Package
	roots   []*root
	stubs   []*pkg
}

func newLoader(req *request) (*loader, error) {
	l := &loader{
		req:     req,
		fset:    token.NewFileSet(),
		byID:    map[string]*pkg{},
		byTypes: map[*types.Package]*pkg{},
		visible: map[string]*types.Package{"unsafe": types.Unsafe},
	}
	l.prog = ssa.NewProgram(l.fset, ssa.InstantiateGenerics)
	l.prog.CreatePackage(types.Unsafe, nil, nil, true)
	flags := []string{"-deps", "-json=" + listedFields + ",DefaultGODEBUG"}
	if req.Tests {
		flags = append(flags, "-test")
	}
	packages, err := req.list(flags, req.Patterns)
	if err != nil {
		return nil, err
	}
	l.add(packages)
	if err := l.addModels(); err != nil {
		return nil, err
	}
	if err := l.addStubFiles(); err != nil {
		return nil, err
	}
	l.findRoots(packages)
	return l, nil
}

func (l *loader) add(packages []*listed) {
	for _, p := range packages {
		if l.byID[p.ImportPath] == nil {
			path, _, _ := strings.Cut(p.ImportPath, " [")
			l.byID[p.ImportPath] = &pkg{listed: p, path: path}
		}
	}
}

func (l *loader) imports(p *pkg) []*pkg {
	l.choosePureGo(p)
	var imports []*pkg
	for _, id := range p.Imports {
		if imported := l.byID[id]; imported != nil && id != "unsafe" {
			imports = append(imports, imported)
		}
	}
	return imports
}

// closure lists the packages that a root needs, models included, each after those that it imports.
func (l *loader) closure(r *root) []*pkg {
	var order []*pkg
	seen := map[*pkg]bool{}
	var visit func(p *pkg)
	visit = func(p *pkg) {
		if p == nil || seen[p] {
			return
		}
		seen[p] = true
		if !p.isOutside() {
			for _, imported := range l.imports(p) {
				visit(imported)
			}
		}
		order = append(order, p)
		visit(l.modelOf(p.path))
	}
	visit(l.byID[supportPath])
	// A file of examples need not import testing.
	if slices.ContainsFunc(r.Entries, func(e *entry) bool { return e.IsTest }) {
		visit(l.byID["testing"])
	}
	if slices.ContainsFunc(r.Entries, func(e *entry) bool { return e.isFuzz }) {
		visit(l.byID[fuzzingPath])
	}
	for _, p := range append([]*pkg{r.pkg, r.external}, l.stubs...) {
		visit(p)
	}
	return order
}

// prepare parses, side by side, all that the roots need, and finds the export data of the rest.
func (l *loader) prepare(roots []*root) error {
	var compiled []*pkg
	var parsing sync.WaitGroup
	defer parsing.Wait()
	slots := make(chan struct{}, runtime.GOMAXPROCS(0))
	for _, r := range roots {
		for _, p := range l.closure(r) {
			if p.needed {
				continue
			}
			p.needed = true
			if p.isOutside() {
				compiled = append(compiled, p)
				continue
			}
			parsing.Go(func() {
				slots <- struct{}{}
				l.parse(p)
				<-slots
			})
		}
	}
	return l.req.findExportData(compiled)
}

func (l *loader) parse(p *pkg) {
	p.parsed.Do(func() {
		mode := parser.SkipObjectResolution
		if !p.Standard {
			mode |= parser.ParseComments
		}
		for _, name := range p.GoFiles {
			if !filepath.IsAbs(name) {
				name = filepath.Join(p.Dir, name)
			}
			file, err := parser.ParseFile(l.fset, name, nil, mode)
			if err != nil {
				p.err = errors.Join(p.err, err)
				continue
			}
			keepLoopDefers(file)
			p.files = append(p.files, file)
		}
		if !p.isUsers() {
			p.tables = takeTables(p.files)
		}
	})
}

// libraryFault is a failure to read the standard library, a model or export data. The checked code cannot cause one, so
// it ends the exporter, and is not passed on as a package that does not build.
type libraryFault struct {
	path  string
	cause error
}

func (f libraryFault) Error() string {
	return fmt.Sprintf("cannot read package %s with %s. The checked code is not at fault: go2pins may need an update, "+
		"or Go's installation or a cache is damaged.\n%v", f.path, runtime.Version(), f.cause)
}

// check type-checks a root and all that it needs.
func (l *loader) check(r *root) error {
	for _, p := range l.closure(r) {
		if err := l.load(p); errors.As(err, new(libraryFault)) {
			return err
		} else if err != nil {
			if message := l.req.compilerMessage(r); message != "" {
				return errors.New(message)
			}
			return err
		}
	}
	return nil
}

func (l *loader) load(p *pkg) error {
	if p.loaded {
		return p.err
	}
	p.loaded = true
	// Export data mentions the types of its dependencies, so those of them that are read from source must come first.
	for _, imported := range l.imports(p) {
		if err := l.load(imported); err != nil && p.err == nil {
			p.err = err
		}
	}
	if err := p.problem(); err != nil {
		p.err = err
	}
	if p.err != nil || !p.needed {
		return p.err
	}
	if p.isOutside() {
		p.err = l.readExportData(p)
	} else {
		p.err = l.typeCheck(p)
	}
	if p.err != nil {
		if p.Standard || p.isModel || p.isOutside() {
			p.err = libraryFault{p.path, p.err}
		}
		return p.err
	}
	l.byTypes[p.types] = p
	if p.ForTest == "" {
		l.visible[p.path] = p.types
	}
	if p.isOutside() {
		p.ssa = l.prog.CreatePackage(p.types, nil, nil, true)
	} else {
		for _, file := range p.files {
			skipRangedArrays(file, p.info)
		}
		p.ssa = l.prog.CreatePackage(p.types, p.files, p.info, true)
		p.ssa.SetDebugMode(!p.Standard && !p.isModel)
	}
	return nil
}

func (l *loader) readExportData(p *pkg) error {
	file, err := os.Open(p.Export)
	if err != nil {
		return fmt.Errorf("no export data for %s: %w", p.path, err)
	}
	defer file.Close()
	reader, err := gcexportdata.NewReader(file)
	if err == nil {
		p.types, err = gcexportdata.Read(reader, l.fset, l.visible, p.path)
	}
	if err != nil && p.Standard {
		os.RemoveAll(l.req.Cache) // so that a damaged copy fails only one run
	}
	return err
}

type importer func(path string) (*types.Package, error)

func (i importer) Import(path string) (*types.Package, error) { return i(path) }

var sizes = types.SizesFor("gc", "amd64")

func (l *loader) typeCheck(p *pkg) error {
	var problems []error
	config := &types.Config{
		Sizes:            sizes,
		IgnoreFuncBodies: l.req.Points != nil && !p.canBeRewritten(),
		Error:            func(err error) { problems = append(problems, err) },
		Importer: importer(func(path string) (*types.Package, error) {
			if path == "unsafe" {
				return types.Unsafe, nil
			}
			if mapped, ok := p.ImportMap[path]; ok {
				path = mapped
			}
			if imported := l.byID[path]; imported != nil && imported.types != nil {
				return imported.types, nil
			}
			return nil, errors.New("not found")
		}),
	}
	if p.Module != nil && p.Module.GoVersion != "" {
		config.GoVersion = "go" + p.Module.GoVersion
	}
	check := func() *types.Checker {
		p.info = &types.Info{
			Types:        map[ast.Expr]types.TypeAndValue{},
			Instances:    map[*ast.Ident]types.Instance{},
			Defs:         map[*ast.Ident]types.Object{},
			Uses:         map[*ast.Ident]types.Object{},
			Implicits:    map[ast.Node]types.Object{},
			Selections:   map[*ast.SelectorExpr]*types.Selection{},
			FileVersions: map[*ast.File]string{},
		}
		p.types = types.NewPackage(p.path, p.Name)
		checker := types.NewChecker(config, l.fset, p.types, p.info)
		checker.Files(p.files)
		return checker
	}
	if checker := check(); len(problems) == 0 && len(p.atomTexts) > 0 {
		l.addAtoms(p, checker, check)
		// The files of the atoms may leave an import unused.
		problems = slices.DeleteFunc(problems, func(err error) bool { return err.(types.Error).Soft })
	}
	return errors.Join(problems[:min(len(problems), 10)]...)
}
