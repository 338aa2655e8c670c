package reproduce

import (
	"cmp"
	"reflect"
	"slices"
)

// Iterator visits the keys that a map had at the start and still has, as a range may.
type Iterator[K comparable, V any] struct {
	entries map[K]V
	keys    []K
	// values are for the keys that equal nothing, as NaN does.
	values []V
}

// Range starts a loop over a map in the schedule's order. The other results declare the loop's variables.
func Range[M ~map[K]V, K comparable, V any](gate int, entries M) (it *Iterator[K, V], key K, value V) {
	t := ask(passing, gate, 0)
	var keys []K
	it = &Iterator[K, V]{entries: entries}
	for k, v := range entries {
		if keys = append(keys, k); k != k {
			it.values = append(it.values, v)
		}
	}
	if it.keys = keys; t == nil || it.values != nil || !isPermutation(t.order, len(keys)) {
		return it, key, value
	}
	slices.SortFunc(keys, func(a, b K) int { return compare(reflect.ValueOf(&a).Elem(), reflect.ValueOf(&b).Elem()) })
	it.keys = nil
	for _, rank := range t.order {
		it.keys = append(it.keys, keys[rank])
	}
	return it, key, value
}

// Next fills those of the variables that are not nil.
func (it *Iterator[K, V]) Next(key *K, value *V) bool {
	for len(it.keys) > 0 {
		k := it.keys[0]
		v, ok := it.entries[k]
		if it.keys = it.keys[1:]; k != k {
			v, ok, it.values = it.values[0], len(it.entries) > 0, it.values[1:]
		}
		if ok && key != nil {
			*key = k
		}
		if ok && value != nil {
			*value = v
		}
		if ok {
			return true
		}
	}
	return false
}

func isPermutation(order []int, length int) bool {
	for i, rank := range slices.Sorted(slices.Values(order)) {
		if rank != i {
			return false
		}
	}
	return len(order) == length
}

// compare is that of boilerplate/runtime/trace/ranks.go. Addresses mostly rise in the order of allocation.
func compare(x, y reflect.Value) (order int) {
	switch {
	case x.CanInt():
		return cmp.Compare(x.Int(), y.Int())
	case x.CanUint():
		return cmp.Compare(x.Uint(), y.Uint())
	case x.CanFloat():
		return cmp.Compare(x.Float(), y.Float())
	}
	switch x.Kind() {
	case reflect.String:
		return cmp.Compare(x.String(), y.String())
	case reflect.Bool:
		return cmp.Compare(bit(x.Bool()), bit(y.Bool()))
	case reflect.Pointer, reflect.Chan, reflect.UnsafePointer:
		return cmp.Compare(uintptr(x.UnsafePointer()), uintptr(y.UnsafePointer()))
	case reflect.Struct:
		for i := range x.NumField() {
			order = cmp.Or(order, compare(x.Field(i), y.Field(i)))
		}
	case reflect.Array:
		for i := range x.Len() {
			order = cmp.Or(order, compare(x.Index(i), y.Index(i)))
		}
	case reflect.Interface:
		if x.IsNil() || y.IsNil() {
			return cmp.Compare(bit(y.IsNil()), bit(x.IsNil()))
		}
		if a, b := x.Elem().Type(), y.Elem().Type(); a != b {
			return cmp.Compare(a.String(), b.String())
		}
		return compare(x.Elem(), y.Elem())
	}
	return order
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
