package trace

import (
	"cmp"
	"iter"
	"reflect"
	"slices"
	"unsafe"

	"go2pins/machine"
)

// ranks gives the place of each of a map's keys in an order that real Go can work out too, as compare in
// boilerplate/reproduce/maps.go does. It is nil if there is only one order.
func ranks(m *machine.Machine, key *machine.Type, keys iter.Seq[unsafe.Pointer]) []int {
	visited := slices.Collect(keys)
	if len(visited) < 2 {
		return nil
	}
	sorted, result := make([]int, len(visited)), make([]int, len(visited))
	for i := range sorted {
		sorted[i] = i
	}
	slices.SortStableFunc(sorted, func(a, b int) int { return compare(m, key, visited[a], visited[b]) })
	for rank, i := range sorted {
		result[i] = rank
	}
	return result
}

// compare puts pointers in the order in which their objects were first used, for want of addresses.
func compare(m *machine.Machine, t *machine.Type, a, b unsafe.Pointer) (order int) {
	switch x, y := reflect.ValueOf(m.Scalar(t, a)), reflect.ValueOf(m.Scalar(t, b)); {
	case x.CanInt():
		return cmp.Compare(x.Int(), y.Int())
	case x.CanUint():
		return cmp.Compare(x.Uint(), y.Uint())
	case x.CanFloat():
		return cmp.Compare(x.Float(), y.Float())
	}
	switch t.Kind {
	case reflect.String:
		return cmp.Compare(m.String(*(*machine.Str)(a)), m.String(*(*machine.Str)(b)))
	case reflect.Bool:
		return cmp.Compare(*(*uint8)(a), *(*uint8)(b))
	case reflect.Pointer, reflect.Chan, reflect.UnsafePointer:
		return comparePointers(m, *(*machine.Ptr)(a), *(*machine.Ptr)(b))
	case reflect.Struct:
		for _, f := range t.Fields {
			order = cmp.Or(order, compare(m, m.Types[f.Type], unsafe.Add(a, f.Offset), unsafe.Add(b, f.Offset)))
		}
	case reflect.Array:
		for elem, i := m.Types[t.Elem], uint64(0); i < t.Length; i++ {
			order = cmp.Or(order, compare(m, elem, unsafe.Add(a, i*elem.Size), unsafe.Add(b, i*elem.Size)))
		}
	case reflect.Interface:
		x, y := (*machine.Iface)(a), (*machine.Iface)(b)
		if x.T != y.T || x.T == 0 {
			return cmp.Compare(m.Types[x.T].Text, m.Types[y.T].Text)
		}
		if m.Types[x.T].IsReference() {
			return comparePointers(m, x.P, y.P)
		}
		return compare(m, m.Types[x.T], m.At(x.P), m.At(y.P))
	}
	return order
}

func comparePointers(m *machine.Machine, p, q machine.Ptr) int {
	if p == 0 || q == 0 || p.Object() == q.Object() {
		return cmp.Compare(p, q)
	}
	return cmp.Compare(m.Serial(p), m.Serial(q))
}
