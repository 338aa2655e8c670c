package main

import "go/types"

func roundUp(n, unit int64) int64 { return (n + unit - 1) / unit * unit }

// layout differs from types.Sizes in that it takes a model's struct in place of the original's.
func (t *typeTable) layout(typ types.Type) (size, align int64) {
	switch typ := t.actual(t.actual(typ).Underlying()).(type) {
	case *types.Struct:
		_, size, align = t.structLayout(typ)
		return size, align
	case *types.Array:
		size, align = t.layout(typ.Elem())
		return size * typ.Len(), align
	case *types.Tuple:
		for v := range typ.Variables() {
			part, _ := t.layout(v.Type())
			size += roundUp(part, 8)
		}
		return size, 8
	case *types.Basic, *types.Slice, *types.Interface:
		return sizes.Sizeof(typ), sizes.Alignof(typ)
	}
	return 8, 8
}

func (t *typeTable) structLayout(typ *types.Struct) (offsets []int64, size, align int64) {
	align = 1
	var last int64
	for v := range typ.Fields() {
		var unit int64
		last, unit = t.layout(v.Type())
		size = roundUp(size, unit)
		offsets = append(offsets, size)
		size += last
		align = max(align, unit)
	}
	// Go pads a final field of no size, so that its address lies inside the object.
	if last == 0 && size > 0 {
		size++
	}
	return offsets, roundUp(size, align), align
}

// fieldOffset finds a field of the original struct in the model's by its name.
func (t *typeTable) fieldOffset(structure types.Type, index int) (offset int64, ok bool) {
	original := structure.Underlying().(*types.Struct)
	fields := t.all[t.id(structure)].Fields
	if t.actual(structure).Underlying() == original && t.replaced.structs[original] == nil {
		return fields[index].Offset, true
	}
	for _, f := range fields {
		if f.Name == original.Field(index).Name() && (f.Type == t.id(original.Field(index).Type()) || isHeaderData(structure, index)) {
			return f.Offset, true
		}
	}
	return 0, false
}
