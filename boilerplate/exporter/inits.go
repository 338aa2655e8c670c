package main

import (
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// initializer computes the initial value of a package variable, or calls one init function. The user's packages run
// all of theirs. A library leaves out those that can change no variable that the program reaches; those of unicode
// alone would be more code than most tests.
type initializer struct {
	source *ssa.Function
	labels *labels
	spans  []span
	// changes are the variables that it may write to, or write through.
	changes []*ssa.Global
	// calls says that it runs other code, which may come to something unsupported.
	calls bool
	// uses are the variables that it mentions itself.
	uses []*ssa.Global
	// id is 0 until it is needed.
	id int
}

// addInitializers starts with the packages whose initialisation can show outside them.
func (e *exporter) addInitializers(packages []*pkg) {
	for _, p := range packages {
		if !p.isModel && (!p.Standard || slices.ContainsFunc(e.imports(p), hasRegistry)) {
			e.initializersOf(p)
		}
	}
}

func (e *exporter) initializersOf(p *pkg) {
	if variant := e.testVariants[p]; variant != nil {
		p = variant
	}
	if _, known := e.inits[p]; known || p.isOutside() {
		return
	}
	p.ssa.Build()
	source := p.ssa.Func("init")
	labels := newLabels(source)
	e.inits[p] = nil
	for _, spans := range independentSpans(source) {
		i := &initializer{source: source, labels: labels, spans: spans}
		var body []ssa.Instruction
		for _, s := range spans {
			body = append(body, s.block.Instrs[s.from:s.to]...)
		}
		if !slices.ContainsFunc(body, isInitialising) {
			continue
		}
		e.inits[p] = append(e.inits[p], i)
		i.calls = slices.ContainsFunc(body, func(instr ssa.Instruction) bool { _, is := instr.(*ssa.Call); return is })
		assigned := assignedBy(body)
		i.uses = globalsIn(body)
		// An initial value of the standard library or of a model is computed for its own sake, or for what it assigns on
		// the way, as encoding/gob numbers its types.
		isLibrarys := p.Standard || p.isModel
		if i.changes = assigned; i.calls && (!isLibrarys || assigned == nil) {
			i.changes = append(e.changedBy(body, p), assigned...)
		} else if i.calls {
			i.changes = assignedByCalls(body, p.ssa)
		}
		for _, g := range i.changes {
			if _, isReached := e.globals[g]; isReached {
				e.need(i)
			}
			e.changers[g] = append(e.changers[g], i)
		}
		if p.isUsers() || !isLibrarys && i.calls && assigned == nil {
			e.need(i)
		}
	}
}

func globalsIn(body []ssa.Instruction) (globals []*ssa.Global) {
	for _, instr := range body {
		for _, operand := range instr.Operands(nil) {
			if g, ok := (*operand).(*ssa.Global); ok {
				globals = append(globals, g)
			}
		}
	}
	return globals
}

// isInitialising is false of go/ssa's guard and of its calls for the imported packages, which initOrder sees to.
func isInitialising(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.DebugRef, *ssa.Return, *ssa.Jump:
		return false
	case *ssa.Store:
		g, isGlobal := instr.Addr.(*ssa.Global)
		return !isGlobal || g.Object() != nil
	case *ssa.Call:
		callee := instr.Call.StaticCallee()
		return callee == nil || callee.Synthetic != instr.Parent().Synthetic
	}
	return true
}

// independentSpans cuts a package's initialisation, which has no loops, wherever all paths meet and no value is live.
func independentSpans(init *ssa.Function) (all [][]span) {
	var blocks []*ssa.BasicBlock
	position := map[*ssa.BasicBlock]int{}
	var visit func(b *ssa.BasicBlock)
	visit = func(b *ssa.BasicBlock) {
		if _, seen := position[b]; !seen {
			position[b] = 0
			for _, successor := range b.Succs {
				visit(successor)
			}
			blocks = append(blocks, b)
		}
	}
	visit(init.Blocks[0].Succs[1]) // past the guard
	slices.Reverse(blocks)
	uses := map[ssa.Value]int{}
	for i, b := range blocks {
		position[b] = i
		for _, instr := range b.Instrs {
			for _, v := range computedOperands(instr) {
				uses[v]++
			}
		}
	}
	var current []span
	pendingUses, furthest := 0, 0
	for at, b := range blocks {
		from := 0
		for i, instr := range b.Instrs {
			if v, ok := instr.(ssa.Value); ok {
				pendingUses += uses[v]
			}
			pendingUses -= len(computedOperands(instr))
			_, isPhi := instr.(*ssa.Phi)
			if pendingUses == 0 && furthest <= at && !isPhi && i+1 < len(b.Instrs) {
				all, current, from = append(all, append(current, span{b, from, i + 1})), nil, i+1
			}
		}
		current = append(current, span{b, from, len(b.Instrs)})
		for _, successor := range b.Succs {
			furthest = max(furthest, position[successor])
		}
	}
	return append(all, current)
}

func computedOperands(instr ssa.Instruction) (values []ssa.Value) {
	for _, operand := range instr.Operands(nil) {
		if _, isComputed := (*operand).(ssa.Instruction); isComputed {
			values = append(values, *operand)
		}
	}
	return values
}

// initialize sees to all that gives a variable the value with which the entry finds it.
func (e *exporter) initialize(g *ssa.Global, p *pkg) {
	e.initializersOf(p)
	for _, i := range e.changers[g] {
		e.need(i)
	}
}

func (e *exporter) need(i *initializer) {
	if i.id == 0 {
		i.id = e.reserve()
		e.work = append(e.work, func() { e.out.Functions[i.id] = e.translateSpans(i.source, i.labels, i.spans) })
	}
}

// initialization makes the function that runs the initializers that are needed. The runtime can leave out one that
// comes to something unsupported; see machine/boot.go.
func (e *exporter) initialization(packages []*pkg) int {
	all := e.synthesize("initialisation", nil, types.NewTuple())
	call := func(b *builder, id int) { b.emit(&instruction{Op: "call", Args: []operand{functionOperand{id}}}) }
	for _, id := range e.embeddings {
		call(all, id)
	}
	// An initializer that uses a variable which may be left out may have to be left out too.
	uncertain := map[*ssa.Global]bool{}
	for _, p := range e.initOrder(packages) {
		b := e.synthesize("initialisation of "+publicPath(p.path), nil, types.NewTuple())
		for _, i := range e.inits[p] {
			if i.id == 0 {
				continue
			}
			e.out.Inits = append(e.out.Inits, i.id)
			if !i.calls && !isUnsupported(e.out.Functions[i.id]) && !slices.ContainsFunc(i.uses, func(g *ssa.Global) bool { return uncertain[g] }) {
				call(b, i.id)
				continue
			}
			for _, g := range i.changes {
				uncertain[g] = true
			}
			number := constantOperand{strconv.Itoa(len(e.out.Omissible)), e.id(types.Typ[types.Int])}
			e.out.Omissible = append(e.out.Omissible, omissible{publicPath(p.path), p.isUsers(), e.numbersOf(i.changes)})
			b.when(b.define(e.id(types.Typ[types.Bool]), e.callSched("MayInitialize", number)), func() { call(b, i.id) })
		}
		if len(b.current.Instructions) > 0 || len(b.fn.Blocks) > 1 {
			call(all, b.finish())
		}
	}
	call(all, e.out.Support["Freeze"])
	return all.finish()
}

func isUnsupported(f *function) bool {
	return slices.ContainsFunc(f.Blocks, func(b *block) bool {
		return slices.ContainsFunc(b.Instructions, func(instr *instruction) bool { return instr.Op == "unsupported" })
	})
}

// numbersOf leaves out the variables that the program does not reach.
func (e *exporter) numbersOf(globals []*ssa.Global) []int {
	numbers := []int{}
	for _, g := range globals {
		if id, isReached := e.globals[g]; isReached {
			numbers = append(numbers, id)
		}
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

// when emits what happens only under a condition.
func (b *builder) when(condition operand, then func()) {
	inside, after := len(b.fn.Blocks), len(b.fn.Blocks)+1
	b.emit(&instruction{Op: "branch", Args: []operand{condition}})
	b.current.Successors = []int{inside, after}
	b.fn.Blocks = append(b.fn.Blocks, &block{Successors: []int{after}}, &block{Successors: []int{}})
	b.current = b.fn.Blocks[inside]
	then()
	b.emit(&instruction{Op: "jump"})
	b.current = b.fn.Blocks[after]
}

// initOrder puts the standard library and its models first. The rest follows the specification: again and again, the
// first package by import path whose imports are done.
func (e *exporter) initOrder(packages []*pkg) (order []*pkg) {
	done := map[*pkg]bool{}
	finish := func(p *pkg) {
		done[p] = true
		order = append(order, p)
	}
	var rest []*pkg
	for _, p := range packages {
		if p.Standard || p.isModel || p.isOutside() {
			finish(p)
		} else {
			rest = append(rest, p)
		}
	}
	slices.SortFunc(rest, func(a, b *pkg) int { return strings.Compare(a.path, b.path) })
	for len(rest) > 0 {
		next := slices.IndexFunc(rest, func(p *pkg) bool {
			return !slices.ContainsFunc(e.imports(p), func(imported *pkg) bool { return !done[imported] })
		})
		finish(rest[next])
		rest = slices.Delete(rest, next, next+1)
	}
	return order
}
