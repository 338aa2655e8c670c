package reflect

import (
	"errors"
	"unsafe"

	"go2pins/models/sched"
)

type StructTag string

func (tag StructTag) Get(key string) string {
	value, _ := tag.Lookup(key)
	return value
}

type StructField struct {
	Name      string
	PkgPath   string
	Type      Type
	Tag       StructTag
	Offset    uintptr
	Index     []int
	Anonymous bool
}

func (f StructField) IsExported() bool { return f.PkgPath == "" }

func (t *rtype) fieldType(i int) *rtype {
	typ, _, _, _ := t.fieldLayout(i)
	return typ
}

func (t *rtype) Field(i int) StructField {
	typ, offset, _, embedded := t.structure("Field").fieldLayout(i)
	name, path, tag := t.fieldTexts(i)
	return StructField{name, path, typ, tag, offset, []int{i}, embedded}
}

func (t *rtype) dereferenced() *rtype {
	if t.Kind() == Pointer {
		return t.elem()
	}
	return t
}

func (t *rtype) FieldByIndex(index []int) StructField {
	f := StructField{Type: t.structure("FieldByIndex")}
	for _, i := range index {
		f = f.Type.(*rtype).dereferenced().Field(i)
	}
	return f
}

// allFields lists each field, followed by those that it promotes.
func (t *rtype) allFields(all []StructField, index []int, open map[*rtype]bool) []StructField {
	open[t] = true
	for i := range t.NumField() {
		f := t.Field(i)
		f.Index = append(index[:len(index):len(index)], i)
		all = append(all, f)
		if inner := t.fieldType(i).dereferenced(); f.Anonymous && inner.Kind() == Struct && !open[inner] {
			all = inner.allFields(all, f.Index, open)
		}
	}
	delete(open, t)
	return all
}

// shallowest finds the one match that no other is as near to the top as, or returns -1.
func shallowest(all []StructField, match func(string) bool) int {
	found, depth := -1, len(all)+1
	for i, f := range all {
		if len(f.Index) < depth && match(f.Name) {
			found, depth = i, len(f.Index)
		} else if len(f.Index) == depth && match(f.Name) {
			found = -1
		}
	}
	return found
}

func (t *rtype) FieldByNameFunc(match func(string) bool) (StructField, bool) {
	all := t.structure("FieldByNameFunc").allFields(nil, nil, map[*rtype]bool{})
	if i := shallowest(all, match); i >= 0 {
		return all[i], true
	}
	return StructField{}, false
}

func (t *rtype) FieldByName(name string) (StructField, bool) {
	return t.structure("FieldByName").FieldByNameFunc(func(other string) bool { return other == name })
}

func VisibleFields(t Type) (visible []StructField) {
	if t == nil {
		panic("reflect: VisibleFields(nil)")
	} else if t.Kind() != Struct {
		panic("reflect.VisibleFields of non-struct type")
	}
	all := t.(*rtype).allFields(nil, nil, map[*rtype]bool{})
	for i, f := range all {
		if shallowest(all, func(name string) bool { return name == f.Name }) == i {
			visible = append(visible, f)
		}
	}
	return visible
}

func (v Value) NumField() int {
	v.must(v.Kind() == Struct, "NumField")
	return v.typ.NumField()
}

func (v Value) Field(i int) Value {
	if v.must(v.Kind() == Struct, "Field"); uint(i) >= uint(v.typ.NumField()) {
		panic("reflect: Field index out of range")
	}
	if v.typ.NumField() == 3 && v.typ.Name() == "Time" && v.typ.PkgPath() == "time" {
		sched.UseTime(v.at)
	}
	typ, offset, exported, embedded := v.typ.fieldLayout(i)
	flags := v.flag &^ hiddenEmbedded
	if !exported && embedded {
		flags |= hiddenEmbedded
	} else if !exported {
		flags |= hiddenField
	}
	return Value{typ, unsafe.Add(v.at, offset), flags}
}

func (v Value) FieldByIndexErr(index []int) (Value, error) {
	for depth, i := range index {
		if depth > 0 && v.Kind() == Pointer {
			if v.IsNil() {
				return Value{}, errors.New("reflect: indirection through nil pointer to embedded struct field " + v.typ.elem().Name())
			}
			v = v.Elem()
		}
		v = v.Field(i)
	}
	return v, nil
}

func (v Value) FieldByIndex(index []int) Value {
	field, err := v.FieldByIndexErr(index)
	if err != nil {
		panic("reflect: indirection through nil pointer to embedded struct")
	}
	return field
}

func (v Value) FieldByNameFunc(match func(string) bool) Value {
	v.must(v.Kind() == Struct, "FieldByName")
	if f, ok := v.typ.FieldByNameFunc(match); ok {
		return v.FieldByIndex(f.Index)
	}
	return Value{}
}

func (v Value) FieldByName(name string) Value {
	return v.FieldByNameFunc(func(other string) bool { return other == name })
}
