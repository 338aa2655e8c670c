package main

import (
	"slices"

	"golang.org/x/tools/go/ssa"
)

// go/ssa makes several stores of `limits = Limits{Max: n}` and of `a, b = b, a`. An atom must see all of them or none.

// joinAssignments names the primitives that go round the stores of such statements: see machine/atoms.go.
func joinAssignments(statements [][]ssa.Instruction) (before, after map[ssa.Instruction]string) {
	before, after = map[ssa.Instruction]string{}, map[ssa.Instruction]string{}
	for _, statement := range statements {
		var stores []ssa.Instruction
		for _, instr := range slices.Backward(statement) {
			if isVisibleStore(instr) {
				stores = append(stores, instr)
			} else if isCallOrReceive(instr) && len(stores) > 0 {
				break
			}
		}
		if len(stores) < 2 {
			continue
		}
		for _, store := range stores {
			before[store] = "ContinueAssignment"
		}
		before[stores[len(stores)-1]], after[stores[0]] = "ResetAssignment", "ResetAssignment"
	}
	return before, after
}

func isVisibleStore(instr ssa.Instruction) bool {
	store, ok := instr.(*ssa.Store)
	if !ok {
		_, ok = instr.(*ssa.MapUpdate)
		return ok
	}
	local, isLocal := wholeOf(store.Addr).(*ssa.Alloc)
	return !isLocal || local.Heap && !isLiteral(local)
}
