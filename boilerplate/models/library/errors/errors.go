// Package errors models As, which needs reflection.
package errors

const native = "a primitive runs only inside a model"

//go2pins:native native/reflection.CheckTarget nogo
//go2pins:reflects
func checkTarget(target, errorPointer any) { panic(native) }

//go2pins:native native/reflection.Fill yields nosync nogo
func fill(target, value any) bool { panic(native) }

func As(err error, target any) bool {
	if err == nil {
		return false
	}
	if target == nil {
		panic("errors: target cannot be nil")
	}
	checkTarget(target, (*error)(nil))
	return find(err, target)
}

func find(err error, target any) bool {
	if err == nil {
		return false
	}
	if fill(target, err) {
		return true
	}
	if own, ok := err.(interface{ As(any) bool }); ok && own.As(target) {
		return true
	}
	switch err := err.(type) {
	case interface{ Unwrap() error }:
		return find(err.Unwrap(), target)
	case interface{ Unwrap() []error }:
		for _, inner := range err.Unwrap() {
			if find(inner, target) {
				return true
			}
		}
	}
	return false
}
