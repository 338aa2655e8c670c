package reflect

import "iter"

// yields reports whether t is an iterator function with so many variables.
func (t *rtype) yields(variables int) bool {
	if t.Kind() != Func || t.NumIn() != 1 || t.NumOut() != 0 {
		return false
	}
	yield := t.In(0)
	return yield.Kind() == Func && yield.NumIn() == variables && yield.NumOut() == 1 && yield.Out(0).Kind() == Bool
}

func (t *rtype) hasIndexes() bool {
	kind := t.Kind()
	return kind == Slice || kind == String || kind == Map || t.dereferenced().Kind() == Array
}

func (t *rtype) CanSeq() bool {
	return t.Kind().isInt() || t.Kind().isUint() || t.Kind() == Chan || t.hasIndexes() || t.yields(1)
}

func (t *rtype) CanSeq2() bool { return t.hasIndexes() || t.yields(2) }

func (v Value) Seq() iter.Seq[Value] {
	if !v.Type().CanSeq() {
		panic("reflect: " + v.typ.String() + " cannot produce iter.Seq[Value]")
	}
	return func(yield func(Value) bool) {
		switch kind := v.Kind(); {
		case kind == Func:
			v.iterate(func(in []Value) bool { return yield(in[0]) })
		case kind == Chan:
			for got, ok := v.Recv(); ok && yield(got); got, ok = v.Recv() {
			}
		case kind == Map || kind == String:
			v.Seq2()(func(key, _ Value) bool { return yield(key) })
		case kind.isInt():
			for i := int64(0); i < v.Int() && yield(ValueOf(i).Convert(v.typ)); i++ {
			}
		case kind.isUint():
			for i := uint64(0); i < v.Uint() && yield(ValueOf(i).Convert(v.typ)); i++ {
			}
		default:
			for i, n := 0, v.Len(); i < n && yield(ValueOf(i)); i++ {
			}
		}
	}
}

func (v Value) Seq2() iter.Seq2[Value, Value] {
	if !v.Type().CanSeq2() {
		panic("reflect: " + v.typ.String() + " cannot produce iter.Seq2[Value, Value]")
	}
	return func(yield func(Value, Value) bool) {
		switch v.Kind() {
		case Func:
			v.iterate(func(in []Value) bool { return yield(in[0], in[1]) })
		case Map:
			for it := v.MapRange(); it.Next() && yield(it.key, it.value); {
			}
		case String:
			for i, char := range v.String() {
				if !yield(ValueOf(i), ValueOf(char)) {
					return
				}
			}
		default:
			list := Indirect(v)
			for i, n := 0, list.Len(); i < n && yield(ValueOf(i), list.Index(i)); i++ {
			}
		}
	}
}

func (v Value) iterate(body func([]Value) bool) {
	v.Call([]Value{MakeFunc(v.typ.In(0), func(in []Value) []Value { return []Value{ValueOf(body(in))} })})
}
