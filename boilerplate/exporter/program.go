package main

import (
	"go/token"
	"go/types"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// exporter walks from a root's entries to all that they can reach. Function 0 and file 0 are none.
type exporter struct {
	*loader
	*typeTable
	out       *program
	functions map[*ssa.Function]int
	globals   map[*ssa.Global]int
	files     map[string]int
	work      []func()
	methods   methodSets
	inits     map[*pkg][]*initializer
	// changers are the initializers that may change a variable.
	changers map[*ssa.Global][]*initializer
	effects  map[*ssa.Function]*effects
	// closureSuffixes follow the name of the function round a closure.
	closureSuffixes map[*ssa.Function]string
	// embeddings are the functions that fill embedded variables and tables, before any package is initialised.
	embeddings []int
	// testVariants is explained at findTestVariants.
	testVariants map[*pkg]*pkg
	err          error
}

func exportProgram(l *loader, r *root) (*program, error) {
	packages := l.closure(r)
	e := &exporter{
		loader:    l,
		typeTable: newTypeTable(findReplacements(l, packages)),
		out: &program{
			Functions:   []*function{nil},
			Globals:     []global{},
			Files:       []file{{}},
			Enrolments:  map[string]int{},
			Starts:      map[string]int{},
			Support:     map[string]int{},
			Atoms:       r.atomReports(),
			Variables:   variableNames(r.scopes()...),
			Locals:      map[string]int{},
			PackageName: r.pkg.Name,
			Declared:    declaredFunctions(r.pkg),
			Godebug:     r.godebug,
		},
		functions: map[*ssa.Function]int{},
		globals:   map[*ssa.Global]int{},
		files:     map[string]int{},
		methods:   newMethodSets(),
		inits:     map[*pkg][]*initializer{},
		changers:  map[*ssa.Global][]*initializer{},
		effects:   map[*ssa.Function]*effects{},

		closureSuffixes: map[*ssa.Function]string{},
	}
	// The runtime relies on these numbers.
	for _, kind := range []types.BasicKind{types.Uint8, types.Int32, types.Int, types.UnsafePointer, types.String} {
		e.id(types.Typ[kind])
	}
	e.findTestVariants(packages)
	if err := e.addStubs(packages); err != nil {
		return nil, err
	}
	e.out.Yield = e.callSched("Yield")
	for _, name := range []string{"Panic", "Fault", "Freeze"} {
		e.out.Support[name] = e.function(e.support(name))
	}
	e.addInitializers(packages)
	for _, entry := range r.Entries {
		e.out.Starts[entry.Name] = e.start(r, entry)
		if entry.IsTest && entry.example == nil && !entry.isFuzz && !entry.pkg.isOutside() {
			e.out.Enrolments[entry.Name] = e.enrolment(entry)
		}
	}
	for _, a := range r.atoms() {
		if a.Error == "" {
			a.Function = e.function(a.pkg.ssa.Func(a.name))
		}
	}
	for _, p := range r.scopes() {
		for _, name := range p.locals {
			e.out.Locals[name] = e.function(p.ssa.Func(ownPrefix + name))
		}
	}
	for len(e.work) > 0 {
		next := e.work[0]
		e.work = e.work[1:]
		next()
	}
	e.listMethodExpressions()
	e.out.Support["Initialize"] = e.initialization(packages)
	e.out.Types, e.out.Selectors = e.all, e.selectors
	return e.out, e.err
}

func (e *exporter) support(name string) *ssa.Function { return e.byID[supportPath].ssa.Func(name) }

// start makes the function that runs an entry once the packages are initialised.
func (e *exporter) start(r *root, entry *entry) int {
	b := e.synthesize("start of "+entry.Name, nil, types.NewTuple())
	target := entry.pkg.ssa.Func(entry.Name)
	switch {
	case entry.pkg.isOutside():
		b.unsupported("package " + entry.pkg.path + ", which uses cgo")
	case entry.IsTest:
		runner, args := "RunEntry", []operand{e.stringConstant(entry.Name), b.asTest(entry, target)}
		if r.testMain != nil {
			runner, args = "RunTestMain", append(args, e.reference(r.testMain.pkg.ssa.Func("TestMain")))
		}
		b.emit(&instruction{Op: "call", Args: slices.Insert(args, 0, e.reference(e.modelOf("testing").ssa.Func(runner)))})
	default:
		b.emit(&instruction{Op: "call", Args: []operand{e.reference(e.support("RunMain")), e.reference(target)}})
	}
	return b.finish()
}

// asTest gives an example or a fuzz test the form of a test.
func (b *builder) asTest(entry *entry, target *ssa.Function) operand {
	flag := func(value bool) operand {
		return constantOperand{strconv.FormatBool(value), b.id(types.Typ[types.Bool])}
	}
	adapt := func(name string, more ...operand) operand {
		adapter := b.modelOf("testing").ssa.Func(name)
		call := &instruction{Op: "call", Args: append([]operand{b.reference(adapter), b.reference(target)}, more...)}
		return b.define(b.id(adapter.Signature.Results().At(0).Type()), call)
	}
	switch {
	case entry.example != nil:
		return adapt("Example", b.stringConstant(entry.example.Output), flag(entry.example.Unordered))
	case entry.isFuzz:
		_, err := os.Stat(filepath.Join(entry.pkg.Dir, "testdata", "fuzz", entry.Name))
		return adapt("Fuzz", b.reference(b.byID[fuzzingPath].ssa.Func("Call")), flag(err == nil))
	}
	return b.reference(target)
}

func (e *exporter) enrolment(entry *entry) int {
	b := e.synthesize("enrolment of "+entry.Name, nil, types.NewTuple())
	enrol, test := e.modelOf("testing").ssa.Func("Enrol"), entry.pkg.ssa.Func(entry.Name)
	b.emit(&instruction{Op: "call", Args: []operand{e.reference(enrol), e.stringConstant(entry.Name), e.reference(test)}})
	return b.finish()
}

func (e *exporter) reference(f *ssa.Function) operand { return functionOperand{e.function(f)} }

func (e *exporter) reserve() int {
	e.out.Functions = append(e.out.Functions, nil)
	return len(e.out.Functions) - 1
}

// function numbers f, and sees to it that it gets a body.
func (e *exporter) function(f *ssa.Function) int {
	if id, ok := e.functions[f]; ok {
		return id
	}
	if stand := e.replacement(f); stand != nil && e.fits(f, stand) && len(f.TypeArgs()) == 0 && e.packageOf(stand).isModel {
		e.functions[f] = e.function(stand)
		return e.functions[f]
	}
	id := e.reserve()
	e.functions[f] = id
	e.work = append(e.work, func() { e.out.Functions[id] = e.bodyOrFault(f) })
	return id
}

// declaration is the declared function that f is or instantiates, or nil if f is a closure or a wrapper.
func declaration(f *ssa.Function) *types.Func {
	object, _ := f.Object().(*types.Func)
	if object == nil || isWrapper(f) {
		return nil
	}
	return object
}

func isWrapper(f *ssa.Function) bool {
	return strings.Contains(f.Synthetic, "wrapper for") || strings.HasPrefix(f.Synthetic, "thunk for")
}

func (e *exporter) replacement(f *ssa.Function) *ssa.Function {
	object := declaration(f)
	if object == nil {
		return nil
	}
	if object.Name() == "__VERIFIER_nondet_bool" {
		return e.support("NondeterministicBool")
	}
	stand := e.replaced.functions[fullName(object)]
	if stand == nil && object.Pkg() != nil && object.Pkg().Name() == "main" {
		stand = e.replaced.functions["main"+strings.TrimPrefix(fullName(object), object.Pkg().Path())]
	}
	// A model's helper may by chance have the name of something that is replaced.
	if p := e.packageOf(f); stand == f || p != nil && strings.HasPrefix(p.path, libraryPrefix) && (stand == nil || e.packageOf(stand).isModel) {
		return nil
	}
	return stand
}

func parameterTypes(f *ssa.Function) []types.Type {
	var all []types.Type
	if receiver := f.Signature.Recv(); receiver != nil {
		all = append(all, receiver.Type())
	}
	for v := range f.Signature.Params().Variables() {
		all = append(all, v.Type())
	}
	return all
}

// fits reports whether stand can be called in place of f. The model of a generic function is not generic: it first
// takes a nil *T in an interface for each type argument T.
func (e *exporter) fits(f, stand *ssa.Function) bool {
	wanted := parameterTypes(f)
	for range f.TypeArgs() {
		wanted = slices.Insert(wanted, 0, types.Type(anyType))
	}
	if e.ignoresArguments(f, stand) {
		wanted = nil
	}
	same := func(a, b field) bool {
		// A model cannot name the types of an internal or third-party package.
		x, y := e.all[a.Type], e.all[b.Type]
		sameShape := x.Size == y.Size && (x.Kind == y.Kind || isReference(x) && isReference(y))
		return x == y || e.packageOf(stand).isModel && sameShape
	}
	fields := func(id int) []field { return e.all[id].Fields }
	return stand.TypeParams().Len() == 0 &&
		slices.EqualFunc(fields(e.tuple(wanted...)), fields(e.tuple(parameterTypes(stand)...)), same) &&
		slices.EqualFunc(fields(e.id(f.Signature.Results())), fields(e.id(stand.Signature.Results())), same)
}

// ignoresArguments reports the model of a generic function that takes nothing, as one must whose parameters vary in size.
func (e *exporter) ignoresArguments(f, stand *ssa.Function) bool {
	return len(f.TypeArgs()) > 0 && len(parameterTypes(stand)) == 0
}

var anyType = types.NewInterfaceType(nil, nil)

func isReference(t *irType) bool {
	return slices.Contains([]string{"pointer", "unsafePointer", "map", "chan", "func"}, t.Kind)
}

func (e *exporter) packageOf(f *ssa.Function) *pkg {
	for f.Parent() != nil {
		f = f.Parent()
	}
	if f.Pkg != nil {
		return e.byTypes[f.Pkg.Pkg]
	}
	if f.Object() != nil {
		return e.byTypes[f.Object().Pkg()]
	}
	return nil
}

// global numbers g. It fails for a variable whose value the model does not know.
func (e *exporter) global(g *ssa.Global) (id int, ok bool) {
	if stand := e.replaced.globals[g.Pkg.Pkg.Path()+"."+g.Name()]; stand != nil {
		g = stand
	}
	if id, ok := e.globals[g]; ok {
		return id, true
	}
	p := e.byTypes[g.Pkg.Pkg]
	if p.isOutside() {
		return 0, false
	}
	if variant := e.testVariants[p]; variant != nil {
		return e.global(variant.ssa.Var(g.Name()))
	}
	id = len(e.out.Globals)
	e.globals[g] = id
	own := p.isUsers() && g.Object() != nil && !strings.HasPrefix(g.Name(), ownPrefix)
	e.out.Globals = append(e.out.Globals, global{strings.TrimPrefix(g.Name(), ownPrefix), e.id(g.Type().(*types.Pointer).Elem()), own, p.path})
	e.initialize(g, p)
	if cells := p.tables[g.Name()]; cells != nil {
		e.fillTable(id, cells)
	}
	if patterns := e.replaced.embeds[g.Object()]; patterns != nil {
		e.embed(p, g, id, patterns)
	}
	return id, true
}

// position names a file of the user's by its path, and one of a library by its import path.
func (e *exporter) position(pos token.Pos, p *pkg) (id, line int) {
	if !pos.IsValid() || p == nil {
		return 0, 0
	}
	at := e.fset.PositionFor(pos, false)
	if e.files[at.Filename] == 0 {
		described := file{Path: at.Filename, Own: true}
		if !p.isUsers() || at.Filename == atomFileName {
			described = file{Path: path.Join(publicPath(p.path), filepath.Base(at.Filename)), Ours: p.isModel, Model: p.isModel && publicPath(p.path) == p.path}
			described.Source = sourceOf(at.Filename, p)
		}
		e.files[at.Filename] = len(e.out.Files)
		e.out.Files = append(e.out.Files, described)
	}
	return e.files[at.Filename], at.Line
}
