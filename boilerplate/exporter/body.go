package main

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// builder makes a function's IR.
type builder struct {
	*exporter
	fn      *function
	current *block
}

func (b *builder) register(typ int) int {
	b.fn.Registers = append(b.fn.Registers, typ)
	return len(b.fn.Registers) - 1
}

func (b *builder) emit(instr *instruction) {
	if instr.Args == nil {
		instr.Args = []operand{}
	}
	b.current.Instructions = append(b.current.Instructions, instr)
}

func (b *builder) define(typ int, instr *instruction) int {
	to := b.register(typ)
	instr.To = &to
	b.emit(instr)
	return to
}

func (b *builder) unsupported(what string) { b.emit(&instruction{Op: "unsupported", Name: what}) }

// synthesize starts a function of one block that has no source.
func (e *exporter) synthesize(name string, params []types.Type, results *types.Tuple) *builder {
	b := &builder{exporter: e, current: &block{Successors: []int{}}}
	b.fn = &function{Name: name, Origin: "library", Params: len(params), Results: e.id(results), Registers: []int{}}
	b.fn.Blocks = []*block{b.current}
	for _, p := range params {
		b.register(e.id(p))
	}
	return b
}

func (b *builder) finish() int {
	b.emit(&instruction{Op: "return"})
	id := b.reserve()
	b.out.Functions[id] = b.fn
	return id
}

// forward ends a synthesized function with an instruction that takes its parameters and gives its results.
func (b *builder) forward(instr *instruction) *function {
	for i := range b.fn.Params {
		instr.Args = append(instr.Args, i)
	}
	return b.finishWith(instr)
}

func (b *builder) finishWith(instr *instruction) *function {
	fields := b.all[b.fn.Results].Fields
	var results []operand
	switch len(fields) {
	case 0:
		b.emit(instr)
	case 1:
		results = append(results, b.define(fields[0].Type, instr))
	default:
		tuple := b.define(b.fn.Results, instr)
		for _, f := range fields {
			results = append(results, b.define(f.Type, &instruction{Op: "field", Args: []operand{tuple}, Offset: &f.Offset}))
		}
	}
	b.emit(&instruction{Op: "return", Args: results})
	return b.fn
}

// bodyOrFault keeps a function that go/ssa or the exporter cannot deal with from stopping all the others.
func (e *exporter) bodyOrFault(f *ssa.Function) (fn *function) {
	defer func() {
		if fault := recover(); fault != nil {
			e.depth = 0
			b := e.synthesize(f.String(), nil, types.NewTuple())
			b.unsupported(fmt.Sprintf("a fault of go2pins itself in %s (%v)", f, fault))
			b.emit(&instruction{Op: "return"})
			fn = b.fn
		}
	}()
	return e.body(f)
}

func (e *exporter) body(f *ssa.Function) *function {
	name := f.String()
	if object := declaration(f); object != nil {
		name = fullName(object)
	}
	b := e.synthesize(name, parameterTypes(f), f.Signature.Results())
	if stand := e.replacement(f); stand != nil {
		return b.callStandIn(f, stand)
	}
	if instr := e.primitive(f); instr != nil {
		return b.forward(instr)
	}
	if p := e.packageOf(f); p != nil && !p.isOutside() {
		p.ssa.Build()
	}
	if len(f.Blocks) == 0 {
		if target := e.linked(f); target != nil {
			b.fn.Wrapper = true
			return b.forward(&instruction{Op: "call", Args: []operand{e.reference(target)}})
		}
		b.unsupported(name)
		b.current.Instructions[0].Callee = &callee{Name: name}
		b.emit(&instruction{Op: "return"})
		return b.fn
	}
	return e.translate(f)
}

func (b *builder) callStandIn(f, stand *ssa.Function) *function {
	if stand.Signature.RecvTypeParams().Len() == len(f.TypeArgs()) && len(f.TypeArgs()) > 0 && b.packageOf(stand).isModel {
		return b.callInstance(f, stand)
	}
	if !b.fits(f, stand) {
		b.unsupported(b.fn.Name + ", whose stub " + stand.Name() + " has another signature")
		b.emit(&instruction{Op: "return"})
		return b.fn
	}
	b.fn.Wrapper = true
	if !b.packageOf(stand).isModel {
		note := b.stringConstant(b.fn.Name + " was replaced by the stub " + stand.Name())
		b.emit(b.callSched("Assume", note))
		b.emit(b.callSched("NoteStub", b.stringConstant(b.fn.Name)))
	}
	call := &instruction{Op: "call", Args: []operand{b.reference(stand)}}
	if b.ignoresArguments(f, stand) {
		return b.finishWith(call)
	}
	for _, argument := range f.TypeArgs() {
		pointer := b.id(types.NewPointer(argument))
		b.makeLive(pointer)
		box := &instruction{Op: "box", Args: []operand{constantOperand{Type: pointer}}, Type: pointer}
		call.Args = append(call.Args, b.define(b.id(anyType), box))
	}
	return b.forward(call)
}

// callInstance is for a model that must be generic itself. It is a method of an empty generic struct, because go/ssa
// instantiates only methods on demand.
func (b *builder) callInstance(f, stand *ssa.Function) *function {
	object := declaration(stand)
	receiver, _ := types.Instantiate(nil, receiverName(object).Type(), f.TypeArgs(), false)
	b.packageOf(stand).ssa.Build()
	instance := b.prog.MethodValue(b.prog.MethodSets.MethodSet(receiver).Lookup(object.Pkg(), object.Name()))
	return b.forward(&instruction{Op: "call", Args: []operand{b.reference(instance), constantOperand{Type: b.id(receiver)}}})
}

// primitive returns the one instruction that a call of f is, without its arguments, or nil.
func (e *exporter) primitive(f *ssa.Function) *instruction {
	object := declaration(f)
	if object == nil || e.replacement(f) != nil {
		return nil
	}
	if isPure(object) {
		return &instruction{Op: "pure", Name: object.Pkg().Path() + "." + object.Name()}
	}
	if native := e.modelDirective(f, "native"); len(native) > 0 {
		name, words, _ := strings.Cut(native[0], " ")
		words, yields := strings.CutPrefix(words, "yields")
		return &instruction{Op: "native", Name: name, Yields: yields, Traits: strings.Fields(words)}
	}
	return nil
}

// callSched is a call of a primitive of the package sched, whose directive alone says where the runtime has it.
func (e *exporter) callSched(name string, args ...operand) *instruction {
	instr := e.primitive(e.byID[modelsPrefix+"sched"].ssa.Func(name))
	instr.Args = append([]operand{}, args...)
	return instr
}

// roleOf is the role that a model declares for one of its functions, or else for the whole package.
func (e *exporter) roleOf(f *ssa.Function, p *pkg) string {
	roles := e.modelDirective(f, "role")
	if isResident(f, p) {
		return "resident"
	}
	if p != nil && !p.isModel {
		p = e.modelOf(p.path)
	}
	if p != nil {
		for _, file := range p.files {
			roles = append(roles, directiveArguments(file.Doc, "role")...)
		}
	}
	return cmp.Or(roles...)
}

// modelDirective also heeds the directives that tell what f lets the program do with types.
func (e *exporter) modelDirective(f *ssa.Function, name string) []string {
	decl, ok := f.Syntax().(*ast.FuncDecl)
	if p := e.packageOf(f); !ok || p == nil || !p.isModel {
		return nil
	}
	if depth := directiveArguments(decl.Doc, "reflects"); len(depth) > 0 {
		e.startReflecting(depth[0] == "addresses")
	}
	if len(directiveArguments(decl.Doc, "methods")) > 0 {
		e.startCallingByName()
	}
	return directiveArguments(decl.Doc, name)
}

func originOf(p *pkg) string {
	switch {
	case p == nil:
		return "library"
	case p.isUsers():
		return "user"
	case p.isModel && hasDirective(p, "unwatched"):
		return "primitive"
	}
	return "library"
}

func hasDirective(p *pkg, name string) bool {
	for _, file := range p.files {
		if len(directiveArguments(file.Doc, name)) > 0 {
			return true
		}
	}
	return false
}
