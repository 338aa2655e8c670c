package main

import (
	"go/ast"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// replacements says which declarations stand in for which. The rules are in docs/architecture.md: an exported name
// of a model replaces the same name of its original, and //go2pins:stub replaces any function by its full name.
type replacements struct {
	functions map[string]*ssa.Function
	globals   map[string]*ssa.Global
	types     map[string]*types.TypeName
	// structs maps the struct of a replaced type to the model's, which also covers `type mine sync.Mutex`.
	structs map[*types.Struct]*types.Struct
	// embeds has the patterns of the variables with a go:embed directive.
	embeds map[types.Object][]string
	// hidden has, for a user's stub, the model that it wins over.
	hidden map[*ssa.Function]*ssa.Function
	stubs  []stub
}

func findReplacements(l *loader, packages []*pkg) *replacements {
	r := &replacements{
		functions: map[string]*ssa.Function{},
		globals:   map[string]*ssa.Global{},
		types:     map[string]*types.TypeName{},
		structs:   map[*types.Struct]*types.Struct{},
		embeds:    map[types.Object][]string{},
		hidden:    map[*ssa.Function]*ssa.Function{},
	}
	for _, p := range packages {
		if p.Standard || p.isOutside() {
			continue
		}
		for _, file := range p.files {
			for _, decl := range file.Decls {
				switch decl := decl.(type) {
				case *ast.FuncDecl:
					r.addFunction(l, p, decl)
				case *ast.GenDecl:
					r.addDeclaration(l, p, decl)
				}
			}
		}
	}
	return r
}

func (r *replacements) addFunction(l *loader, p *pkg, decl *ast.FuncDecl) {
	object, ok := p.info.Defs[decl.Name].(*types.Func)
	if !ok || !p.isModel && !p.isUsers() {
		return
	}
	stubbed := directiveArguments(decl.Doc, "stub")
	for _, name := range stubbed {
		if p.isModel {
			r.functions[name] = l.prog.FuncValue(object)
		} else {
			r.stubs = append(r.stubs, stub{name, l.prog.FuncValue(object), p})
		}
	}
	if strings.HasPrefix(p.path, libraryPrefix) && object.Exported() && len(stubbed) == 0 {
		receiver := receiverName(object)
		if receiver == nil || receiver.Exported() || isMarkedReplacement(p, receiver) {
			r.functions[fullName(object)] = l.prog.FuncValue(object)
		}
	}
}

func isMarkedReplacement(p *pkg, name *types.TypeName) bool {
	for _, file := range p.files {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.GenDecl); ok && decl.Pos() <= name.Pos() && name.Pos() < decl.End() {
				return len(directiveArguments(decl.Doc, "replace")) > 0
			}
		}
	}
	return false
}

func (r *replacements) addDeclaration(l *loader, p *pkg, decl *ast.GenDecl) {
	target, isLibrary := strings.CutPrefix(p.path, libraryPrefix)
	marked := len(directiveArguments(decl.Doc, "replace")) > 0
	for _, spec := range decl.Specs {
		switch spec := spec.(type) {
		case *ast.ValueSpec:
			for _, name := range spec.Names {
				if global := p.ssa.Var(name.Name); global != nil && isLibrary && (name.IsExported() || marked) {
					r.globals[target+"."+name.Name] = global
				}
				if patterns := append(embedPatterns(decl.Doc), embedPatterns(spec.Doc)...); patterns != nil {
					r.embeds[p.info.Defs[name]] = patterns
				}
			}
		case *ast.TypeSpec:
			if isLibrary && (spec.Name.IsExported() || marked) && !spec.Assign.IsValid() {
				r.addType(l.visible[target], target, p.info.Defs[spec.Name].(*types.TypeName))
			}
		}
	}
}

func (r *replacements) addType(original *types.Package, path string, model *types.TypeName) {
	r.types[path+"."+model.Name()] = model
	if original == nil || original.Scope().Lookup(model.Name()) == nil {
		return
	}
	from, wasStruct := original.Scope().Lookup(model.Name()).Type().Underlying().(*types.Struct)
	to, isStruct := model.Type().Underlying().(*types.Struct)
	if wasStruct && isStruct {
		r.structs[from] = to
	}
}

func receiverName(f *types.Func) *types.TypeName {
	receiver := f.Signature().Recv()
	if receiver == nil {
		return nil
	}
	t := types.Unalias(receiver.Type())
	if pointer, ok := t.(*types.Pointer); ok {
		t = types.Unalias(pointer.Elem())
	}
	if named, ok := t.(*types.Named); ok {
		return named.Obj()
	}
	return nil
}

// fullName is "os.ReadFile" or "os/exec.Cmd.Run": the name by which a stub asks for a function.
func fullName(f *types.Func) string {
	name := f.Name()
	if receiver := receiverName(f); receiver != nil {
		name = receiver.Name() + "." + name
	}
	if f.Pkg() == nil {
		return name
	}
	return publicPath(f.Pkg().Path()) + "." + name
}
