// Package reflect models reflection over the types that the program has. boilerplate/runtime/reflection documents the
// functions of this file.
package reflect

import "unsafe"

const native = "a primitive runs only inside a model"

//go2pins:native reflection.WithReceiver
func withReceiver(receiver, signature *rtype) *rtype { panic(native) }

//go2pins:native machine.ClaimCall
func claim() bool { panic(native) }

//go2pins:native reflection.Delegate
func delegate(claimed bool, function unsafe.Pointer) { panic(native) }

//go2pins:native reflection.TypeOf
//go2pins:reflects
func typeOf(value any) *rtype { panic(native) }

//go2pins:native reflection.Elem
func (t *rtype) elem() *rtype { panic(native) }

//go2pins:native reflection.Key
func (t *rtype) key() *rtype { panic(native) }

//go2pins:native reflection.Params
//go2pins:reflects addresses
func (t *rtype) params() *rtype { panic(native) }

//go2pins:native reflection.Results
//go2pins:reflects addresses
func (t *rtype) results() *rtype { panic(native) }

//go2pins:native reflection.PointerTo
//go2pins:reflects addresses
func (t *rtype) pointer() *rtype { panic(native) }

//go2pins:native reflection.Compose
//go2pins:reflects addresses
func compose(kind Kind, key, elem *rtype, detail int) *rtype { panic(native) }

//go2pins:native reflection.Kind
func (t *rtype) Kind() Kind { panic(native) }

//go2pins:native reflection.Size
func (t *rtype) Size() uintptr { panic(native) }

//go2pins:native reflection.Align
func (t *rtype) Align() int { panic(native) }

//go2pins:native reflection.Comparable
func (t *rtype) Comparable() bool { panic(native) }

//go2pins:native reflection.Name
func (t *rtype) Name() string { panic(native) }

//go2pins:native reflection.PkgPath
func (t *rtype) PkgPath() string { panic(native) }

//go2pins:native reflection.String
func (t *rtype) String() string { panic(native) }

//go2pins:native reflection.Length
func (t *rtype) Len() int { panic(native) }

//go2pins:native reflection.ChanDir
func (t *rtype) ChanDir() ChanDir { panic(native) }

//go2pins:native reflection.IsVariadic
func (t *rtype) IsVariadic() bool { panic(native) }

//go2pins:native reflection.NumField
func (t *rtype) NumField() int { panic(native) }

//go2pins:native reflection.NumMethod
func (t *rtype) NumMethod() int { panic(native) }

//go2pins:native reflection.FieldLayout
func (t *rtype) fieldLayout(i int) (typ *rtype, offset uintptr, exported, embedded bool) {
	panic(native)
}

//go2pins:native reflection.FieldTexts
func (t *rtype) fieldTexts(i int) (name, path string, tag StructTag) { panic(native) }

//go2pins:native reflection.MethodAt
func (t *rtype) methodAt(i int) (name, path string, signature *rtype, selector int) { panic(native) }

//go2pins:native reflection.Assignable
func assignable(from, to *rtype) bool { panic(native) }

//go2pins:native reflection.SameLayout
func sameLayout(from, to *rtype) bool { panic(native) }

//go2pins:native reflection.KindText
func (k Kind) String() string { panic(native) }

//go2pins:native reflection.DirectionText
func (d ChanDir) String() string { panic(native) }

//go2pins:native reflection.LookUpTag
func (tag StructTag) Lookup(key string) (value string, ok bool) { panic(native) }

//go2pins:native reflection.DeepEqual
func DeepEqual(x, y any) bool { panic(native) }

//go2pins:native reflection.New
func allocate(t *rtype, n int) unsafe.Pointer { panic(native) }

//go2pins:native reflection.Unbox
func unbox(value any) unsafe.Pointer { panic(native) }

//go2pins:native reflection.Box
func box(t *rtype, at unsafe.Pointer) any { panic(native) }

//go2pins:native reflection.Move yields
func move(t *rtype, to, from unsafe.Pointer, n int) { panic(native) }

//go2pins:native reflection.Grow
func grow(elem *rtype, s []byte, n int) []byte { panic(native) }

//go2pins:native reflection.IsZero
func isZero(t *rtype, at unsafe.Pointer) bool { panic(native) }

//go2pins:native reflection.Swap yields
func swap(slice any, i, j int) { panic(native) }

//go2pins:native reflection.MakeMap
func makeMap(t *rtype) unsafe.Pointer { panic(native) }

//go2pins:native reflection.MakeChan
func makeChan(t *rtype, capacity int) unsafe.Pointer { panic(native) }

//go2pins:native reflection.MapGet
func mapGet(t *rtype, target, key, value unsafe.Pointer) bool { panic(native) }

//go2pins:native reflection.MapSet yields
func mapSet(t *rtype, target, key, value unsafe.Pointer) { panic(native) }

//go2pins:native reflection.StartRange yields
func startRange(target unsafe.Pointer, it *mapIterator) { panic(native) }

//go2pins:native reflection.NextEntry
func nextEntry(it *mapIterator, key, value unsafe.Pointer) bool { panic(native) }

//go2pins:native reflection.Pass
func pass(tuple *rtype, at, receiver unsafe.Pointer, hasReceiver bool) { panic(native) }

//go2pins:native reflection.Take
func take(tuple *rtype) unsafe.Pointer { panic(native) }

//go2pins:native reflection.MethodCode
//go2pins:methods
func methodCode(value any, selector int) (code func(), receiver unsafe.Pointer) { panic(native) }

//go2pins:native reflection.Code
func code(function unsafe.Pointer) unsafe.Pointer { panic(native) }
