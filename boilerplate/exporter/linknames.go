package main

import (
	"go/types"
	"os"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// pushed has the functions of the standard library whose go:linkname directive stands at the other end, or whose
// assembly has a twin in Go.
var pushed = map[string]string{
	"internal/chacha8rand.block":             "internal/chacha8rand.block_generic",
	"net.newUnixFile":                        "os.net_newUnixFile",
	"crypto/internal/fips140hash.sha3Unwrap": "crypto/sha3.fips140hash_sha3Unwrap",
}

// linked is the function that go:linkname makes of one without a body, or nil.
func (e *exporter) linked(f *ssa.Function) *ssa.Function {
	object := declaration(f)
	if object == nil || f.Syntax() == nil {
		return nil
	}
	name := pushed[fullName(object)]
	source, _ := os.ReadFile(e.fset.PositionFor(f.Pos(), false).Filename)
	for line := range strings.Lines(string(source)) {
		if words := strings.Fields(line); len(words) == 3 && words[0] == "//go:linkname" && words[1] == object.Name() {
			name = strings.NewReplacer("(", "", ")", "", "*", "").Replace(words[2])
		}
	}
	target := e.replaced.functions[name]
	for path := name; target == nil && strings.Contains(path, "."); {
		path = path[:strings.LastIndex(path, ".")]
		if p := e.byID[path]; p != nil && p.ssa != nil {
			if found := lookUpFunction(p.types, name[len(path)+1:]); found != nil {
				target = e.prog.FuncValue(found)
			}
		}
	}
	if target == nil || target == f || !e.hasShapeOf(f, target) {
		return nil
	}
	return target
}

// hasShapeOf reports that two functions take and give values of the same sizes, with pointers in the same places.
func (e *exporter) hasShapeOf(f, target *ssa.Function) bool {
	same := func(a, b *types.Tuple) bool {
		x, y := e.all[e.id(a)].Fields, e.all[e.id(b)].Fields
		for i := range min(len(x), len(y)) {
			p, q := e.all[x[i].Type], e.all[y[i].Type]
			if p != q && (p.Size != q.Size || p.Kind != q.Kind && !(isReference(p) && isReference(q))) {
				return false
			}
		}
		return len(x) == len(y)
	}
	parameters := func(f *ssa.Function) *types.Tuple { return e.goTypes[e.tuple(parameterTypes(f)...)].(*types.Tuple) }
	return target.TypeParams().Len() == 0 && same(parameters(f), parameters(target)) && same(f.Signature.Results(), target.Signature.Results())
}
