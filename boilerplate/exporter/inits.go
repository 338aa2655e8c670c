package main

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// initializer is the part of a package's initialisation that the program needs. The user's packages run all of
// theirs. A library skips the initial values of the variables that nothing reaches; those of unicode alone would be
// more code than most tests.
type initializer struct {
	e    *exporter
	init *ssa.Function
	id   int
	// group ties together the instructions that compute one initial value.
	group map[ssa.Instruction]ssa.Instruction
	sets  map[*ssa.Global][]ssa.Instruction
	kept  map[ssa.Instruction]bool
	stale bool
}

func (e *exporter) initializerOf(p *pkg) *initializer {
	if variant := e.testVariants[p]; variant != nil {
		p = variant
	}
	if known := e.inits[p]; known != nil || p.isOutside() {
		return known
	}
	p.ssa.Build()
	i := &initializer{
		e:     e,
		init:  p.ssa.Func("init"),
		id:    e.reserve(),
		group: map[ssa.Instruction]ssa.Instruction{},
		sets:  map[*ssa.Global][]ssa.Instruction{},
		kept:  map[ssa.Instruction]bool{},
	}
	e.inits[p] = i
	var all []ssa.Instruction
	for _, b := range i.init.Blocks {
		all = append(all, b.Instrs...)
	}
	for _, instr := range all {
		for _, operand := range instr.Operands(nil) {
			if source, ok := (*operand).(ssa.Instruction); ok && i.leader(source) != i.leader(instr) {
				i.group[i.leader(source)] = i.leader(instr)
			}
		}
	}
	setsVariable := map[ssa.Instruction]bool{}
	for _, instr := range all {
		for _, g := range globalsSetBy(instr) {
			i.sets[g] = append(i.sets[g], i.leader(instr))
			_, isCall := instr.(*ssa.Call)
			setsVariable[i.leader(instr)] = setsVariable[i.leader(instr)] || !isCall
		}
	}
	for _, instr := range all {
		switch instr.(type) {
		case *ssa.If, *ssa.Jump, *ssa.Return:
			i.kept[i.leader(instr)] = true
		case *ssa.Call:
			// Outside the standard library, a call for its effects alone may register something elsewhere.
			if !p.Standard && !p.isModel && !setsVariable[i.leader(instr)] {
				i.kept[i.leader(instr)] = true
			}
		}
		if p.isUsers() {
			i.kept[i.leader(instr)] = true
		}
	}
	i.refresh()
	return i
}

func (i *initializer) leader(instr ssa.Instruction) ssa.Instruction {
	top := instr
	for i.group[top] != nil {
		top = i.group[top]
	}
	if top != instr {
		i.group[instr] = top
	}
	return top
}

// globalsSetBy counts every variable that an init function mentions, also through the functions that it calls.
func globalsSetBy(instr ssa.Instruction) []*ssa.Global {
	switch instr := instr.(type) {
	case *ssa.Store:
		address := instr.Addr
		for {
			switch inner := address.(type) {
			case *ssa.FieldAddr:
				address = inner.X
			case *ssa.IndexAddr:
				address = inner.X
			case *ssa.Global:
				return []*ssa.Global{inner}
			default:
				return nil
			}
		}
	case *ssa.Call:
		if callee := instr.Call.StaticCallee(); callee != nil && strings.HasPrefix(callee.Name(), "init#") {
			return globalsMentionedBy(callee, map[*ssa.Function]bool{})
		}
	}
	return nil
}

func globalsMentionedBy(f *ssa.Function, seen map[*ssa.Function]bool) []*ssa.Global {
	seen[f] = true
	var found []*ssa.Global
	for _, b := range f.Blocks {
		for _, instr := range b.Instrs {
			for _, operand := range instr.Operands(nil) {
				switch v := (*operand).(type) {
				case *ssa.Global:
					found = append(found, v)
				case *ssa.Function:
					if v.Pkg == f.Pkg && !seen[v] {
						found = append(found, globalsMentionedBy(v, seen)...)
					}
				}
			}
		}
	}
	return found
}

func (i *initializer) require(g *ssa.Global) {
	for _, leader := range i.sets[g] {
		if !i.kept[leader] {
			i.kept[leader] = true
			i.refresh()
		}
	}
}

func (i *initializer) refresh() {
	if i.stale {
		return
	}
	i.stale = true
	i.e.work = append(i.e.work, func() {
		i.stale = false
		i.e.out.Functions[i.id] = i.e.translate(i.init, func(instr ssa.Instruction) bool {
			if call, ok := instr.(*ssa.Call); ok {
				if callee := call.Call.StaticCallee(); callee != nil && callee.Synthetic == i.init.Synthetic {
					return false // initOrder sees to the imported packages
				}
			}
			return i.kept[i.leader(instr)]
		})
	})
}

func (l *loader) isImportedForEffect(p *pkg, packages []*pkg) bool {
	for _, importer := range packages {
		for _, file := range importer.files {
			for _, spec := range file.Imports {
				if spec.Name != nil && spec.Name.Name == "_" && spec.Path.Value == strconv.Quote(p.path) {
					return true
				}
			}
		}
	}
	return false
}

// initOrder puts the standard library and its models first. The rest follows the specification: again and again, the
// first package by import path whose imports are done.
func (e *exporter) initOrder(packages []*pkg) []int {
	order := []int{}
	done := map[*pkg]bool{}
	finish := func(p *pkg) {
		done[p] = true
		if i := e.inits[p]; i != nil {
			order = append(order, i.id)
		}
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
