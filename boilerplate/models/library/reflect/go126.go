//go:build go1.26

package reflect

import "iter"

type iterators interface {
	Fields() iter.Seq[StructField]
	Ins() iter.Seq[Type]
	Methods() iter.Seq[Method]
	Outs() iter.Seq[Type]
}

func each[T any](count int, at func(int) T) iter.Seq[T] {
	return func(yield func(T) bool) {
		for i := 0; i < count && yield(at(i)); i++ {
		}
	}
}

func (t *rtype) Fields() iter.Seq[StructField] {
	t.structure("Fields")
	return each(t.NumField(), t.Field)
}

func (t *rtype) Ins() iter.Seq[Type] {
	t.function("Ins")
	return each(t.NumIn(), t.In)
}

func (t *rtype) Outs() iter.Seq[Type] {
	t.function("Outs")
	return each(t.NumOut(), t.Out)
}

func (t *rtype) Methods() iter.Seq[Method] { return each(t.NumMethod(), t.Method) }

func (v Value) Fields() iter.Seq2[StructField, Value] {
	v.Type().(*rtype).structure("Fields")
	return func(yield func(StructField, Value) bool) {
		for i := 0; i < v.NumField() && yield(v.typ.Field(i), v.Field(i)); i++ {
		}
	}
}

func (v Value) Methods() iter.Seq2[Method, Value] {
	return func(yield func(Method, Value) bool) {
		for i := 0; i < v.NumMethod() && yield(v.typ.Method(i), v.Method(i)); i++ {
		}
	}
}
