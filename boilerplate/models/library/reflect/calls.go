package reflect

import "unsafe"

type Method struct {
	Name    string
	PkgPath string
	Type    Type
	Func    Value
	Index   int
}

func (m Method) IsExported() bool { return m.PkgPath == "" }

func (t *rtype) Method(i int) Method {
	name, path, signature, selector := t.methodAt(i)
	if t.Kind() == Interface {
		return Method{name, path, signature, Value{}, i}
	}
	whole := withReceiver(t, signature)
	return Method{name, path, whole, forward(whole, methodOfType, func(arguments unsafe.Pointer, mayRecover bool) unsafe.Pointer {
		in := unpack(whole.params(), arguments)
		return invokeMethod(in[0], selector, signature, pack(signature.params(), in[1:], "Call"), mayRecover)
	}), i}
}

func (t *rtype) MethodByName(name string) (Method, bool) {
	for i := range t.NumMethod() {
		if other, _, _, _ := t.methodAt(i); other == name {
			return t.Method(i), true
		}
	}
	return Method{}, false
}

func (v Value) NumMethod() int {
	v.must(v.typ != nil, "NumMethod")
	return v.typ.NumMethod()
}

func (v Value) MethodByName(name string) Value {
	v.must(v.typ != nil, "MethodByName")
	if method, ok := v.typ.MethodByName(name); ok {
		return v.Method(method.Index)
	}
	return Value{}
}

func (v Value) Method(i int) Value {
	v.must(v.typ != nil, "Method")
	_, path, signature, selector := v.typ.methodAt(i)
	if v.Kind() == Interface && v.IsNil() {
		panic("reflect: Method on nil interface value")
	}
	return forward(signature, v.inherited(), func(arguments unsafe.Pointer, mayRecover bool) unsafe.Pointer {
		if path != "" {
			panic("reflect: Call of unexported method")
		}
		return invokeMethod(v, selector, signature, arguments, mayRecover)
	})
}

func invokeMethod(v Value, selector int, signature *rtype, arguments unsafe.Pointer, mayRecover bool) unsafe.Pointer {
	code, receiver := methodCode(v.boxed(), selector)
	delegate(mayRecover, *(*unsafe.Pointer)(unsafe.Pointer(&code)))
	return invoke(signature, code, arguments, receiver, true)
}

// A forwarded call takes a tuple and gives one. If a panic made it, the right to recover is passed on.
type forwarded func(arguments unsafe.Pointer, mayRecover bool) (results unsafe.Pointer)

// forward makes a function of any type. Its code must take the arguments before anything else can overwrite them, so it
// may make no dynamic call itself: that would start it with a check of the stack's depth.
func forward(t *rtype, flags uintptr, body forwarded) Value {
	function := func() { pass(t.results(), run(body, take(t.params()), claim()), nil, false) }
	return Value{t, unsafe.Pointer(&function), flags}
}

// run has a branch, which keeps it from being inlined.
func run(body forwarded, arguments unsafe.Pointer, mayRecover bool) unsafe.Pointer {
	if body == nil {
		return nil
	}
	return body(arguments, mayRecover)
}

func invoke(t *rtype, code func(), arguments, receiver unsafe.Pointer, hasReceiver bool) unsafe.Pointer {
	pass(t.params(), arguments, receiver, hasReceiver)
	code()
	return take(t.results())
}

func unpack(tuple *rtype, at unsafe.Pointer) []Value {
	values := make([]Value, tuple.NumField())
	for i := range values {
		values[i] = Value{tuple, at, 0}.Field(i)
	}
	return values
}

func pack(tuple *rtype, values []Value, method string) unsafe.Pointer {
	packed := Value{tuple, allocate(tuple, 1), addressable}
	for i, x := range values {
		if !x.IsValid() {
			panic("reflect: " + method + " using zero Value argument")
		} else if wanted := tuple.fieldType(i); !assignable(x.typ, wanted) {
			panic("reflect: " + method + " using " + x.typ.String() + " as type " + wanted.String())
		}
		x.mustBeExported(method)
		packed.Field(i).Set(x)
	}
	return packed.at
}

func MakeFunc(typ Type, body func(args []Value) (results []Value)) Value {
	t := typ.(*rtype)
	if t.Kind() != Func {
		panic("reflect: call of MakeFunc with non-Func type")
	}
	return forward(t, 0, func(arguments unsafe.Pointer, mayRecover bool) unsafe.Pointer {
		delegate(mayRecover, *(*unsafe.Pointer)(unsafe.Pointer(&body)))
		results := body(unpack(t.params(), arguments))
		if len(results) != t.NumOut() {
			panic("reflect: wrong return count from function created by MakeFunc")
		}
		for i, x := range results {
			if x.IsValid() {
				x.assigned(t.results().fieldType(i), "reflect.MakeFunc")
			}
		}
		return pack(t.results(), results, "MakeFunc")
	})
}

func (v Value) Call(in []Value) []Value {
	v.must(v.Kind() == Func, "Call")
	if fixed := v.typ.NumIn() - 1; v.typ.IsVariadic() && len(in) >= fixed {
		rest := MakeSlice(v.typ.In(fixed), 0, len(in)-fixed)
		for _, x := range in[fixed:] {
			if !x.IsValid() {
				panic("reflect: Call using zero Value argument")
			} else if elem := rest.typ.elem(); !assignable(x.typ, elem) {
				panic("reflect: cannot use " + x.typ.String() + " as type " + elem.String() + " in Call")
			}
		}
		in = append(in[:fixed:fixed], Append(rest, in[fixed:]...))
	}
	return v.call(in, "Call")
}

func (v Value) CallSlice(in []Value) []Value {
	if v.must(v.Kind() == Func, "CallSlice"); !v.typ.IsVariadic() {
		panic("reflect: CallSlice of non-variadic function")
	}
	return v.call(in, "CallSlice")
}

//go2pins:frame reflect.Value.call reflect/value.go
func (v Value) call(in []Value, method string) []Value {
	switch v.mustBeExported(method); {
	case v.IsNil():
		panic("reflect.Value.Call: call of nil function")
	case len(in) < v.typ.NumIn():
		panic("reflect: " + method + " with too few input arguments")
	case len(in) > v.typ.NumIn():
		panic("reflect: " + method + " with too many input arguments")
	}
	return unpack(v.typ.results(), invoke(v.typ, *(*func())(v.at), pack(v.typ.params(), in, method), nil, false))
}
