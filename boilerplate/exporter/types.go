package main

import (
	"fmt"
	"go/types"
	"strconv"
	"strings"
)

// typeTable numbers types so that identical ones have one number, also when one is a model's and the other the
// original's. Number 0 is no type. Layouts are those of Go on a 64-bit machine.
type typeTable struct {
	replaced  *replacements
	all       []*irType
	goTypes   []types.Type
	byKey     map[string]int
	byType    map[types.Type]int
	locals    map[*types.TypeName]int
	selectors []selector
	selected  map[selector]int
	// unfinished holds named types whose parts are still to be numbered; putting that off ends the recursion.
	unfinished []int
	depth      int
}

func newTypeTable(replaced *replacements) *typeTable {
	return &typeTable{
		replaced:  replaced,
		all:       []*irType{{Kind: "invalid", Align: 1}},
		goTypes:   []types.Type{nil},
		byKey:     map[string]int{},
		byType:    map[types.Type]int{},
		locals:    map[*types.TypeName]int{},
		selectors: []selector{},
		selected:  map[selector]int{},
	}
}

func (t *typeTable) id(typ types.Type) int {
	if id, ok := t.byType[typ]; ok {
		return id
	}
	t.depth++
	id := t.number(t.actual(typ))
	t.byType[typ] = id
	for t.depth == 1 && len(t.unfinished) > 0 {
		next := t.unfinished[0]
		t.unfinished = t.unfinished[1:]
		named := t.all[next]
		underlying := t.id(t.goTypes[next].Underlying())
		whole := *t.all[underlying]
		whole.Text, whole.Name, whole.Package, whole.Underlying = named.Text, named.Name, named.Package, underlying
		whole.RoughText, whole.Cell = named.RoughText, named.Cell
		if whole.Live = false; whole.Kind != "interface" {
			whole.Methods = nil
		}
		*named = whole
	}
	t.depth--
	return id
}

// actual is the type that stands for typ in the model.
func (t *typeTable) actual(typ types.Type) types.Type {
	switch typ := types.Unalias(typ).(type) {
	case *types.Named:
		if object := typ.Obj(); isPackageLevel(object) {
			if model := t.replaced.types[object.Pkg().Path()+"."+object.Name()]; model != nil {
				return model.Type()
			}
		}
		return typ
	case *types.Struct:
		if model := t.replaced.structs[typ]; model != nil {
			return model
		}
		return typ
	case *types.Basic:
		if typ.Kind() == types.UntypedNil || typ.Kind() == types.Invalid {
			return types.NewTuple()
		}
		return types.Typ[types.Default(typ).(*types.Basic).Kind()]
	default:
		return typ
	}
}

func isPackageLevel(object types.Object) bool {
	return object.Pkg() != nil && object.Parent() == object.Pkg().Scope()
}

func isLocal(typ types.Type) bool {
	named, ok := types.Unalias(typ).(*types.Named)
	return ok && named.Obj().Pkg() != nil && !isPackageLevel(named.Obj())
}

func (t *typeTable) number(typ types.Type) int {
	described, key := t.describe(typ)
	if id, ok := t.byKey[key]; ok {
		return id
	}
	id := len(t.all)
	t.byKey[key] = id
	described.Size, described.Align = t.layout(typ)
	t.all, t.goTypes = append(t.all, described), append(t.goTypes, typ)
	if _, ok := typ.(*types.Named); ok {
		t.unfinished = append(t.unfinished, id)
	}
	return id
}

func (t *typeTable) text(id int) string { return t.all[id].Text }

// describe also returns a key that is equal for identical types.
func (t *typeTable) describe(typ types.Type) (*irType, string) {
	var d *irType
	switch typ := typ.(type) {
	case *types.Named:
		return t.describeNamed(typ)
	case *types.Basic:
		d = &irType{Kind: typ.Name(), Name: typ.Name(), Text: typ.Name()}
		if typ.Kind() == types.UnsafePointer {
			d = &irType{Kind: "unsafePointer", Name: "Pointer", Package: "unsafe", Text: "unsafe.Pointer"}
		}
	case *types.Pointer:
		d = t.container("pointer", "*", typ.Elem())
	case *types.Slice:
		d = t.container("slice", "[]", typ.Elem())
	case *types.Array:
		d = t.container("array", fmt.Sprintf("[%d]", typ.Len()), typ.Elem())
		d.Length = typ.Len()
	case *types.Map:
		key := t.id(typ.Key())
		d = t.container("map", "map["+t.text(key)+"]", typ.Elem())
		d.Key = key
	case *types.Chan:
		d = t.container("chan", [...]string{"chan ", "chan<- ", "<-chan "}[typ.Dir()], typ.Elem())
		d.Direction = [...]int{3, 2, 1}[typ.Dir()] // as reflect.ChanDir
		if inner, ok := typ.Elem().(*types.Chan); ok && typ.Dir() == types.SendRecv && inner.Dir() == types.RecvOnly {
			d.Text = "chan (" + t.text(d.Elem) + ")"
		}
	case *types.Struct:
		d = t.describeStruct(typ)
	case *types.Tuple:
		d = t.describeTuple(typ)
	case *types.Signature:
		d = t.describeSignature(typ)
	case *types.Interface:
		d = t.describeInterface(typ)
	default: // the opaque types of go/ssa
		d = &irType{Kind: "uintptr", Text: typ.String()}
	}
	return d, fmt.Sprint(d.Kind, d.Text, d.Elem, d.Key, d.Fields, d.Params, d.Results, d.Methods)
}

func (t *typeTable) container(kind, prefix string, elem types.Type) *irType {
	id := t.id(elem)
	return &irType{Kind: kind, Elem: id, Text: prefix + t.text(id), RoughText: t.all[id].RoughText}
}

func (t *typeTable) describeNamed(typ *types.Named) (*irType, string) {
	object := typ.Obj()
	d := &irType{Name: object.Name()}
	key := object.Name()
	if typ.TypeArgs().Len() > 0 {
		var texts []string
		for argument := range typ.TypeArgs().Types() {
			id := t.id(argument)
			key += " " + strconv.Itoa(id)
			texts = append(texts, t.argumentText(id))
			d.RoughText = d.RoughText || t.all[id].RoughText || isLocal(argument)
		}
		d.Name += "[" + strings.Join(texts, ",") + "]"
	}
	d.Text = d.Name
	if p := object.Pkg(); p != nil {
		d.Package, d.Text = reflectedPath(p), p.Name()+"."+d.Name
		key = p.Path() + "." + key
		d.Cell = object == p.Scope().Lookup("cell") && p.Path() == libraryPrefix+"reflect"
		if !isPackageLevel(object) {
			if t.locals[object] == 0 {
				t.locals[object] = len(t.locals) + 1
			}
			// go/ssa copies the types of a generic function for each instance, into no scope.
			d.RoughText = d.RoughText || object.Parent() == nil
			key += " local " + strconv.Itoa(t.locals[object])
		}
	}
	return d, "named " + key
}

// argumentText qualifies a type argument by its package's path, as reflect does.
func (t *typeTable) argumentText(id int) string {
	switch d := t.all[id]; {
	case d.Package != "":
		return d.Package + "." + d.Name
	case d.Name == "" && d.Elem != 0 && strings.HasSuffix(d.Text, t.text(d.Elem)):
		return strings.TrimSuffix(d.Text, t.text(d.Elem)) + t.argumentText(d.Elem)
	default:
		return d.Text
	}
}

func reflectedPath(p *types.Package) string {
	if p.Name() == "main" {
		return "main"
	}
	return publicPath(p.Path())
}

func (t *typeTable) describeStruct(typ *types.Struct) *irType {
	d := &irType{Kind: "struct"}
	offsets, _, _ := t.structLayout(typ)
	var texts []string
	for i := range typ.NumFields() {
		v := typ.Field(i)
		f := field{Name: v.Name(), Type: t.id(v.Type()), Offset: offsets[i], Tag: typ.Tag(i), Embedded: v.Embedded()}
		if !v.Exported() && v.Pkg() != nil {
			f.Package = reflectedPath(v.Pkg())
		}
		text := t.text(f.Type)
		if !f.Embedded {
			text = f.Name + " " + text
		}
		if f.Tag != "" {
			text += " " + strconv.Quote(f.Tag)
		}
		d.Fields, texts = append(d.Fields, f), append(texts, text)
	}
	d.Text = braced("struct", texts)
	return d
}

func braced(keyword string, parts []string) string {
	if len(parts) == 0 {
		return keyword + " {}"
	}
	return keyword + " { " + strings.Join(parts, "; ") + " }"
}

func (t *typeTable) describeTuple(typ *types.Tuple) *irType {
	d := &irType{Kind: "tuple"}
	var offset int64
	var texts []string
	for v := range typ.Variables() {
		id := t.id(v.Type())
		d.Fields, texts = append(d.Fields, field{Type: id, Offset: offset}), append(texts, t.text(id))
		offset += roundUp(t.all[id].Size, 8)
	}
	d.Text = "(" + strings.Join(texts, ", ") + ")"
	return d
}

func (t *typeTable) describeSignature(typ *types.Signature) *irType {
	d := &irType{Kind: "func", Params: t.id(typ.Params()), Results: t.id(typ.Results()), Variadic: typ.Variadic()}
	params := t.text(d.Params)
	if fields := t.all[d.Params].Fields; d.Variadic {
		last := t.text(fields[len(fields)-1].Type)
		params = strings.TrimSuffix(params, last+")") + "..." + strings.TrimPrefix(last, "[]") + ")"
	}
	d.Text = "func" + params
	if results := t.all[d.Results].Fields; len(results) == 1 {
		d.Text += " " + t.text(results[0].Type)
	} else if len(results) > 1 {
		d.Text += " " + t.text(d.Results)
	}
	return d
}

func (t *typeTable) describeInterface(typ *types.Interface) *irType {
	d := &irType{Kind: "interface"}
	var texts []string
	for m := range typ.Methods() {
		id := t.selector(m)
		name := m.Name()
		if !m.Exported() {
			name = m.Pkg().Name() + "." + name
		}
		d.Methods = append(d.Methods, method{Selector: id})
		texts = append(texts, name+strings.TrimPrefix(t.text(t.selectors[id].Type), "func"))
	}
	d.Text = braced("interface", texts)
	return d
}

// selector numbers a method's name and signature: a type has an interface's method if it has that selector.
func (t *typeTable) selector(m *types.Func) int {
	s := selector{Name: m.Name(), Type: t.id(m.Type())}
	if !m.Exported() {
		s.Package = publicPath(m.Pkg().Path())
	}
	if _, ok := t.selected[s]; !ok {
		t.selected[s] = len(t.selectors)
		t.selectors = append(t.selectors, s)
	}
	return t.selected[s]
}

func (t *typeTable) tuple(parts ...types.Type) int {
	variables := make([]*types.Var, len(parts))
	for i, part := range parts {
		variables[i] = types.NewParam(0, nil, "", part)
	}
	return t.id(types.NewTuple(variables...))
}
