// Package reflectlite models the little reflection that errors, context and sort use.
package reflectlite

const native = "a primitive runs only inside a model"

type Type interface {
	Comparable() bool
	String() string
}

type Value struct{ value any }

// typeOf stands for the type of its value.
type typeOf Value

func TypeOf(value any) Type {
	if value == nil {
		return nil
	}
	return typeOf{value}
}

func (t typeOf) Comparable() bool { return isComparable(t.value) }
func (t typeOf) String() string   { return typeText(t.value) }

func ValueOf(value any) Value { return Value{value} }

func (v Value) Len() int {
	length := sliceLength(v.value)
	if length < 0 {
		panic("reflect: call of Swapper on a value that is no slice")
	}
	return length
}

func Swapper(slice any) func(i, j int) {
	ValueOf(slice).Len()
	return func(i, j int) { swap(slice, i, j) }
}

//go2pins:native native/reflection.IsComparable nogo
func isComparable(value any) bool { panic(native) }

//go2pins:native native/reflection.TypeText nogo
func typeText(value any) string { panic(native) }

//go2pins:native native/reflection.SliceLength nogo
func sliceLength(value any) int { panic(native) }

//go2pins:native native/reflection.Swap yields nosync nogo
func swap(slice any, i, j int) { panic(native) }
