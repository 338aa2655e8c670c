package main

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// Which package variables may an initializer change? The answer follows every function that it mentions, and the
// methods of what it puts in interfaces, but not into the standard library.

// registries are the variables in which the standard library keeps what other packages register with it. Its other
// variables are constants and caches, on which nothing depends.
var registries = map[string][]string{
	"archive/zip":  {"compressors", "decompressors"},
	"crypto":       {"hashes"},
	"database/sql": {"drivers"},
	"encoding/gob": {"nameToConcreteType", "concreteTypeToName"},
	"expvar":       {"vars"},
	"image":        {"atomicFormats"},
	"mime":         {"mimeTypes", "mimeTypesLower", "extensions"},
	"net/http":     {"DefaultServeMux", "defaultServeMux"},
	"net/rpc":      {"DefaultServer"},
}

func hasRegistry(p *pkg) bool { return p.Standard && registries[p.path] != nil }

// effects are those of one function, without what it calls.
type effects struct {
	changes  []*ssa.Global
	mentions []*ssa.Function
}

// assignedBy lists the variables that the instructions themselves store into.
func assignedBy(body []ssa.Instruction) (assigned []*ssa.Global) {
	for _, instr := range body {
		if store, ok := instr.(*ssa.Store); ok {
			if g, ok := wholeOf(store.Addr).(*ssa.Global); ok && !slices.Contains(assigned, g) {
				assigned = append(assigned, g)
			}
		}
	}
	return assigned
}

// assignedByCalls adds what the functions of a package store into, as far as the instructions call them by name.
func assignedByCalls(body []ssa.Instruction, home *ssa.Package) []*ssa.Global {
	all, seen := slices.Clone(body), map[*ssa.Function]bool{}
	for i := 0; i < len(all); i++ {
		if call, ok := all[i].(*ssa.Call); ok {
			if f := call.Call.StaticCallee(); f != nil && f.Pkg == home && !seen[f] {
				seen[f] = true
				for _, b := range f.Blocks {
					all = append(all, b.Instrs...)
				}
			}
		}
	}
	return assignedBy(all)
}

// wholeOf is the address from which that of a field or an element is computed.
func wholeOf(address ssa.Value) ssa.Value {
	switch inner := address.(type) {
	case *ssa.FieldAddr:
		return wholeOf(inner.X)
	case *ssa.IndexAddr:
		return wholeOf(inner.X)
	}
	return address
}

// changedBy lists what a part of a package's initialisation may change.
func (e *exporter) changedBy(body []ssa.Instruction, home *pkg) (changed []*ssa.Global) {
	isOpen := func(p *pkg) bool { return p == home || !p.Standard && !p.isModel }
	seen := map[ssa.Value]bool{}
	for pending := []*effects{e.effectsOf(body)}; len(pending) > 0; pending = pending[1:] {
		for _, g := range pending[0].changes {
			if p := e.byTypes[g.Pkg.Pkg]; !seen[g] && (isOpen(p) || slices.Contains(registries[p.path], g.Name())) {
				seen[g], changed = true, append(changed, g)
			}
		}
		for _, f := range pending[0].mentions {
			if seen[f] {
				continue
			}
			seen[f] = true
			if stand := e.replacement(f); stand != nil {
				f = stand
			}
			if p := e.packageOf(f); p == nil || !p.isOutside() && (isOpen(p) || hasRegistry(p)) {
				pending = append(pending, e.effectsOfFunction(f, p))
			}
		}
	}
	return changed
}

func (e *exporter) effectsOfFunction(f *ssa.Function, p *pkg) *effects {
	if e.effects[f] == nil {
		if p != nil {
			p.ssa.Build()
		}
		var body []ssa.Instruction
		for _, b := range f.Blocks {
			body = append(body, b.Instrs...)
		}
		e.effects[f] = e.effectsOf(body)
	}
	return e.effects[f]
}

func (e *exporter) effectsOf(body []ssa.Instruction) *effects {
	found := &effects{}
	for _, instr := range body {
		for _, operand := range instr.Operands(nil) {
			switch v := (*operand).(type) {
			case *ssa.Global:
				if !onlyReads(instr, map[ssa.Value]bool{}) {
					found.changes = append(found.changes, v)
				}
			case *ssa.Function:
				found.mentions = append(found.mentions, v)
			}
		}
		if box, ok := instr.(*ssa.MakeInterface); ok {
			for method := range box.Type().Underlying().(*types.Interface).Methods() {
				selection := e.prog.MethodSets.MethodSet(box.X.Type()).Lookup(method.Pkg(), method.Name())
				if p := e.byTypes[selection.Obj().Pkg()]; p != nil && !p.Standard {
					if f := e.prog.MethodValue(selection); f != nil {
						found.mentions = append(found.mentions, f)
					}
				}
			}
		}
	}
	return found
}

// onlyReads reports that a use of a value, and whatever follows from it, changes nothing that the value leads to.
func onlyReads(use ssa.Instruction, seen map[ssa.Value]bool) bool {
	switch use := use.(type) {
	case *ssa.DebugRef, *ssa.BinOp:
		return true
	case *ssa.Call:
		builtin, ok := use.Call.Value.(*ssa.Builtin)
		return ok && (builtin.Name() == "len" || builtin.Name() == "cap")
	case *ssa.UnOp:
		if use.Op == token.ARROW {
			return false
		}
	case *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Field, *ssa.Index, *ssa.Lookup, *ssa.Slice, *ssa.Range, *ssa.Next, *ssa.Extract, *ssa.Phi:
	default:
		return false
	}
	result := use.(ssa.Value)
	if seen[result] || isImmutable(result.Type()) {
		return true
	}
	seen[result] = true
	return !slices.ContainsFunc(*result.Referrers(), func(next ssa.Instruction) bool { return !onlyReads(next, seen) })
}

// isImmutable reports that nothing is changed through a value of the type. Errors are taken to be such values.
func isImmutable(t types.Type) bool {
	switch u := t.Underlying().(type) {
	case *types.Basic:
		return u.Kind() != types.UnsafePointer
	case *types.Array:
		return isImmutable(u.Elem())
	case *types.Struct:
		return !slices.ContainsFunc(slices.Collect(u.Fields()), func(f *types.Var) bool { return !isImmutable(f.Type()) })
	}
	return t == types.Universe.Lookup("error").Type()
}
