// Package unique models interning. The order in which values are interned cannot be seen, so it needs no scheduling point.
//
//go2pins:unwatched
package unique

// key keeps the values of an interface type apart from those of their dynamic types.
type key[T comparable] struct{ value T }

var interned map[any]any

type generic[T comparable] struct{}

//go2pins:stub unique.Make
func (generic[T]) intern(value T) (handle struct{ value *T }) {
	handle.value, _ = interned[key[T]{value}].(*T)
	if handle.value == nil {
		if handle.value = &value; interned == nil {
			interned = map[any]any{}
		}
		interned[key[T]{value}] = handle.value
	}
	return handle
}
