package reflect

import "unsafe"

func MakeMap(t Type) Value {
	if t.Kind() != Map {
		panic("reflect.MakeMapWithSize of non-map type")
	}
	return reference(t.(*rtype), makeMap(t.(*rtype)), 0)
}

func MakeMapWithSize(t Type, _ int) Value { return MakeMap(t) }

func (v Value) MapIndex(key Value) Value {
	v.must(v.Kind() == Map, "MapIndex")
	found := zero(v.typ.elem())
	if !mapGet(v.typ, v.target(), key.assigned(v.typ.key(), "reflect.Value.MapIndex"), found.at) {
		return Value{}
	}
	found.flag = v.inherited() | key.inherited()
	return found
}

func (v Value) SetMapIndex(key, elem Value) {
	const method, context = "SetMapIndex", "reflect.Value.SetMapIndex"
	v.must(v.Kind() == Map, method)
	v.mustBeExported(method)
	key.mustBeExported(method)
	var value unsafe.Pointer
	if elem.IsValid() {
		elem.mustBeExported(method)
		value = elem.assigned(v.typ.elem(), context)
	}
	mapSet(v.typ, v.target(), key.assigned(v.typ.key(), context), value)
}

func (v Value) MapKeys() []Value {
	v.must(v.Kind() == Map, "MapKeys")
	keys := make([]Value, 0, v.Len())
	for it := v.MapRange(); it.Next(); {
		keys = append(keys, it.key)
	}
	return keys
}

// mapIterator is machine.MapIterator.
type mapIterator struct {
	_, _ unsafe.Pointer
	_    int
}

type MapIter struct {
	of, key, value Value
	started        bool
	state          mapIterator
}

func (v Value) MapRange() *MapIter {
	v.must(v.Kind() == Map, "MapRange")
	return &MapIter{of: v}
}

func (it *MapIter) Reset(v Value) {
	v.must(v.typ == nil || v.Kind() == Map, "Reset")
	*it = MapIter{of: v}
}

func (it *MapIter) Next() bool {
	if !it.of.IsValid() {
		panic("MapIter.Next called on an iterator that does not have an associated map Value")
	}
	if !it.started {
		it.started = true
		startRange(it.of.target(), &it.state)
	} else if !it.key.IsValid() {
		panic("MapIter.Next called on exhausted iterator")
	}
	key, value := zero(it.of.typ.key()), zero(it.of.typ.elem())
	key.flag, value.flag = it.of.inherited(), it.of.inherited()
	if !nextEntry(&it.state, key.at, value.at) {
		key, value = Value{}, Value{}
	}
	it.key, it.value = key, value
	return key.IsValid()
}

func (it *MapIter) current(v Value, method string) Value {
	if !it.started {
		panic(method + " called before Next")
	} else if !v.IsValid() {
		panic(method + " called on exhausted iterator")
	}
	return v
}

func (it *MapIter) Key() Value   { return it.current(it.key, "MapIter.Key") }
func (it *MapIter) Value() Value { return it.current(it.value, "MapIter.Value") }

func (v Value) SetIterKey(it *MapIter)   { v.setFrom(it, it.key, "SetIterKey") }
func (v Value) SetIterValue(it *MapIter) { v.setFrom(it, it.value, "SetIterValue") }

func (v Value) setFrom(it *MapIter, x Value, method string) {
	it.current(x, "reflect: Value."+method)
	v.mustBeSettable(true, method)
	x.mustBeExported(method)
	move(v.typ, v.at, x.assigned(v.typ, "reflect.Value."+method), 1)
}
