package reflect

func (v Value) Comparable() bool {
	switch v.Kind() {
	case Invalid:
		return false
	case Interface:
		return v.IsNil() || v.Elem().Comparable()
	case Array:
		if elem := v.typ.elem().Kind(); elem != Interface && elem != Array && elem != Struct {
			break
		}
		fallthrough
	case Struct:
		for i := range v.parts() {
			if !v.part(i).Comparable() {
				return false
			}
		}
		return true
	}
	return v.typ.Comparable()
}

// parts counts the elements of an array, or the fields of a struct.
func (v Value) parts() int {
	if v.Kind() == Array {
		return v.Len()
	}
	return v.NumField()
}

func (v Value) part(i int) Value {
	if v.Kind() == Array {
		return v.Index(i)
	}
	return v.Field(i)
}

// Equal differs from ==: it looks at blank fields too, and panics only when it comes to a part that has no equality.
func (v Value) Equal(u Value) bool {
	if v, u = v.opened(), u.opened(); v.typ != u.typ || v.typ == nil {
		return v.typ == u.typ
	}
	if kind := v.Kind(); kind == Struct || kind == Array && v.Len() > 0 {
		for i := range v.parts() {
			if !v.part(i).Equal(u.part(i)) {
				return false
			}
		}
		return true
	}
	if !v.typ.Comparable() {
		panic("reflect.Value.Equal: values of type " + v.typ.String() + " are not comparable")
	}
	return v.boxed() == u.boxed()
}

// identical is v == u, for which the exporter calls it. Go's Value holds a pointer itself, and not the address of one.
func identical(v, u Value) bool {
	isDirect := v.typ != nil && v.hasTarget() && v.Kind() != Slice && !v.CanAddr()
	return v.typ == u.typ && v.flag == u.flag && (v.at == u.at || isDirect && v.target() == u.target())
}

func different(v, u Value) bool { return !identical(v, u) }

func (v Value) opened() Value {
	if v.Kind() == Interface {
		return v.Elem()
	}
	return v
}
