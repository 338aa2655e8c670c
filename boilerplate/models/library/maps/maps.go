// Package maps models the one function of maps that belongs to the runtime.
package maps

//go2pins:stub maps.clone
//go2pins:native machine.CloneMap leaf
func clone(original any) any { panic("a primitive runs only inside a model") }
