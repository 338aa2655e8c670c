package main

import (
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// methodSets is rapid type analysis: a method is exported when its type has been put in an interface and its
// selector has been called on one.
type methodSets struct {
	called  map[int]bool
	waiting map[int][]func()
	live    []int
	// reflects is set once the program can take values apart, and so find types that it never converted.
	reflects bool
	// addresses is set once it can also make pointers to them, and call functions.
	addresses bool
	// callsByName is set once the program can call any exported method.
	callsByName bool
}

func newMethodSets() methodSets {
	return methodSets{called: map[int]bool{}, waiting: map[int][]func(){}}
}

func (e *exporter) callSelector(id int) {
	e.methods.called[id] = true
	e.work = append(e.work, e.methods.waiting[id]...)
	delete(e.methods.waiting, id)
}

func (e *exporter) makeLive(id int) {
	t := e.all[id]
	if t.Live {
		return
	}
	t.Live = true
	e.methods.live = append(e.methods.live, id)
	if t.Kind != "interface" {
		for _, variant := range e.variants(e.goTypes[id]) {
			e.addMethods(t, variant)
		}
	}
	if e.methods.reflects {
		e.makePartsLive(id)
	}
}

// variants lists the model's type and then the original, whose further methods it also has.
func (e *exporter) variants(typ types.Type) []types.Type {
	if pointer, ok := typ.(*types.Pointer); ok {
		if _, named := types.Unalias(pointer.Elem()).(*types.Named); !named {
			return []types.Type{typ}
		}
		var all []types.Type
		for _, elem := range e.variants(e.actual(pointer.Elem())) {
			all = append(all, types.NewPointer(elem))
		}
		return all
	}
	if named, ok := typ.(*types.Named); ok && isPackageLevel(named.Obj()) {
		path, name := publicPath(named.Obj().Pkg().Path()), named.Obj().Name()
		if original := e.visible[path]; original != nil && e.replaced.types[path+"."+name] == named.Obj() {
			if object := original.Scope().Lookup(name); object != nil {
				return []types.Type{typ, object.Type()}
			}
		}
	}
	return []types.Type{typ}
}

// dynamicMethods leaves out generic methods, which neither satisfy an interface nor show in reflection.
func (e *exporter) dynamicMethods(typ types.Type) (methods []*types.Func) {
	for selection := range e.prog.MethodSets.MethodSet(typ).Methods() {
		if object := selection.Obj().(*types.Func); object.Signature().TypeParams().Len() == 0 {
			methods = append(methods, object)
		}
	}
	return methods
}

func (e *exporter) addMethods(t *irType, typ types.Type) {
	known := map[int]bool{}
	for _, m := range t.Methods {
		known[m.Selector] = true
	}
	// An interface holds a reference as it is and anything else behind a pointer, which is then the receiver.
	receiver := typ
	if !isReference(t) {
		receiver = types.NewPointer(typ)
	}
	for _, object := range e.dynamicMethods(typ) {
		id := e.selector(object)
		if known[id] {
			continue
		}
		index := len(t.Methods)
		t.Methods = append(t.Methods, method{Selector: id})
		resolve := func() {
			found := e.prog.MethodSets.MethodSet(receiver).Lookup(object.Pkg(), object.Name())
			t.Methods[index].Function = e.function(e.prog.MethodValue(found))
		}
		if e.methods.called[id] || e.methods.callsByName && object.Exported() {
			e.work = append(e.work, resolve)
		} else {
			e.methods.waiting[id] = append(e.methods.waiting[id], resolve)
		}
	}
}

// makePartsLive leaves out unexported fields: reflection cannot put their values in an interface.
func (e *exporter) makePartsLive(id int) {
	t := e.all[id]
	for _, part := range []int{t.Elem, t.Key} {
		if part != 0 {
			e.makeLive(part)
		}
	}
	for _, f := range t.Fields {
		if f.Package == "" || f.Embedded {
			e.makeLive(f.Type)
		}
	}
	if !e.methods.addresses {
		return
	}
	if t.Kind == "func" {
		for _, f := range append(e.all[t.Params].Fields, e.all[t.Results].Fields...) {
			e.makeLive(f.Type)
		}
	}
	// Two levels of pointers are what decoders make.
	if !strings.HasPrefix(t.Text, "**") {
		e.makeLive(e.id(types.NewPointer(e.goTypes[id])))
	}
}

func (e *exporter) startReflecting(addresses bool) {
	if !e.methods.reflects || addresses && !e.methods.addresses {
		e.methods.reflects, e.methods.addresses = true, addresses
		for _, id := range e.methods.live {
			e.makePartsLive(id)
		}
	}
}

func (e *exporter) startCallingByName() {
	e.methods.callsByName = true
	for id, s := range e.selectors {
		if token.IsExported(s.Name) {
			e.callSelector(id)
		}
	}
}

// listMethodExpressions numbers the types that reflect gives to methods, which have the receiver as a parameter.
func (e *exporter) listMethodExpressions() {
	if !e.methods.callsByName {
		return
	}
	for _, id := range e.methods.live {
		for _, object := range e.dynamicMethods(e.goTypes[id]) {
			if object.Exported() {
				s := object.Signature()
				params := slices.AppendSeq([]*types.Var{types.NewParam(0, nil, "", e.goTypes[id])}, s.Params().Variables())
				e.id(types.NewSignatureType(nil, nil, nil, types.NewTuple(params...), s.Results(), s.Variadic()))
			}
		}
	}
}
