// Package fuzzing calls a fuzz target. It is apart from the model of testing so that only a package with a fuzz test
// has to load reflect.
package fuzzing

import "reflect"

func Call(target any, arguments []any) {
	values := make([]reflect.Value, len(arguments))
	for i, argument := range arguments {
		values[i] = reflect.ValueOf(argument)
	}
	reflect.ValueOf(target).Call(values)
}
