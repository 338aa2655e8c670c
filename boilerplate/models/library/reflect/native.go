// Package reflect models reflection over the types that the program has. boilerplate/runtime/native/reflection documents the
// functions of this file.
package reflect

import "unsafe"

const native = "a primitive runs only inside a model"

//go2pins:native native/reflection.WithReceiver nogo
func withReceiver(receiver, signature *rtype) *rtype { panic(native) }

//go2pins:native machine.ClaimCall leaf
func claim() bool { panic(native) }

//go2pins:native native/reflection.Delegate nogo
func delegate(claimed bool, function unsafe.Pointer) { panic(native) }

//go2pins:native native/reflection.TypeOf nogo
//go2pins:reflects
func typeOf(value any) *rtype { panic(native) }

//go2pins:native native/reflection.Elem nogo
func (t *rtype) elem() *rtype { panic(native) }

//go2pins:native native/reflection.Key nogo
func (t *rtype) key() *rtype { panic(native) }

//go2pins:native native/reflection.Params nogo
//go2pins:reflects addresses
func (t *rtype) params() *rtype { panic(native) }

//go2pins:native native/reflection.Results nogo
//go2pins:reflects addresses
func (t *rtype) results() *rtype { panic(native) }

//go2pins:native native/reflection.PointerTo nogo
//go2pins:reflects addresses
func (t *rtype) pointer() *rtype { panic(native) }

//go2pins:native native/reflection.Compose nogo
//go2pins:reflects addresses
func compose(kind Kind, key, elem *rtype, detail int) *rtype { panic(native) }

//go2pins:native native/reflection.Kind nogo
func (t *rtype) Kind() Kind { panic(native) }

//go2pins:native native/reflection.Size nogo
func (t *rtype) Size() uintptr { panic(native) }

//go2pins:native native/reflection.Align nogo
func (t *rtype) Align() int { panic(native) }

//go2pins:native native/reflection.Comparable nogo
func (t *rtype) Comparable() bool { panic(native) }

//go2pins:native native/reflection.Name nogo
func (t *rtype) Name() string { panic(native) }

//go2pins:native native/reflection.PkgPath nogo
func (t *rtype) PkgPath() string { panic(native) }

//go2pins:native native/reflection.String nogo
func (t *rtype) String() string { panic(native) }

//go2pins:native native/reflection.Length nogo
func (t *rtype) Len() int { panic(native) }

//go2pins:native native/reflection.ChanDir nogo
func (t *rtype) ChanDir() ChanDir { panic(native) }

//go2pins:native native/reflection.IsVariadic nogo
func (t *rtype) IsVariadic() bool { panic(native) }

//go2pins:native native/reflection.NumField nogo
func (t *rtype) NumField() int { panic(native) }

//go2pins:native native/reflection.NumMethod nogo
func (t *rtype) NumMethod() int { panic(native) }

//go2pins:native native/reflection.FieldLayout nogo
func (t *rtype) fieldLayout(i int) (typ *rtype, offset uintptr, exported, embedded bool) {
	panic(native)
}

//go2pins:native native/reflection.FieldTexts nogo
func (t *rtype) fieldTexts(i int) (name, path string, tag StructTag) { panic(native) }

//go2pins:native native/reflection.MethodAt nogo
func (t *rtype) methodAt(i int) (name, path string, signature *rtype, selector int) { panic(native) }

//go2pins:native native/reflection.Assignable nogo
func assignable(from, to *rtype) bool { panic(native) }

//go2pins:native native/reflection.SameLayout nogo
func sameLayout(from, to *rtype) bool { panic(native) }

//go2pins:native native/reflection.KindText nogo
func (k Kind) String() string { panic(native) }

//go2pins:native native/reflection.DirectionText nogo
func (d ChanDir) String() string { panic(native) }

//go2pins:native native/reflection.LookUpTag nogo
func (tag StructTag) Lookup(key string) (value string, ok bool) { panic(native) }

//go2pins:native native/reflection.DeepEqual nogo
func DeepEqual(x, y any) bool { panic(native) }

//go2pins:native native/reflection.New nogo
func allocate(t *rtype, n int) unsafe.Pointer { panic(native) }

//go2pins:native native/reflection.Unbox nogo
func unbox(value any) unsafe.Pointer { panic(native) }

//go2pins:native native/reflection.Box nogo
func box(t *rtype, at unsafe.Pointer) any { panic(native) }

//go2pins:native native/reflection.Move yields nosync nogo
func move(t *rtype, to, from unsafe.Pointer, n int) { panic(native) }

//go2pins:native native/reflection.Grow nogo
func grow(elem *rtype, s []byte, n int) []byte { panic(native) }

//go2pins:native native/reflection.IsZero nogo
func isZero(t *rtype, at unsafe.Pointer) bool { panic(native) }

//go2pins:native native/reflection.Swap yields nosync nogo
func swap(slice any, i, j int) { panic(native) }

//go2pins:native native/reflection.MakeMap nogo
func makeMap(t *rtype) unsafe.Pointer { panic(native) }

//go2pins:native native/reflection.MakeChan nogo
func makeChan(t *rtype, capacity int) unsafe.Pointer { panic(native) }

//go2pins:native native/reflection.MapGet nogo
func mapGet(t *rtype, target, key, value unsafe.Pointer) bool { panic(native) }

//go2pins:native native/reflection.MapSet yields nosync nogo
func mapSet(t *rtype, target, key, value unsafe.Pointer) { panic(native) }

//go2pins:native native/reflection.StartRange yields nosync nogo
func startRange(target unsafe.Pointer, it *mapIterator) { panic(native) }

//go2pins:native native/reflection.NextEntry nogo
func nextEntry(it *mapIterator, key, value unsafe.Pointer) bool { panic(native) }

//go2pins:native native/reflection.Pass nogo
func pass(tuple *rtype, at, receiver unsafe.Pointer, hasReceiver bool) { panic(native) }

//go2pins:native native/reflection.Take nogo
func take(tuple *rtype) unsafe.Pointer { panic(native) }

//go2pins:native native/reflection.MethodCode nogo
//go2pins:methods
func methodCode(value any, selector int) (code func(), receiver unsafe.Pointer) { panic(native) }

//go2pins:native native/reflection.Code nogo
func code(function unsafe.Pointer) unsafe.Pointer { panic(native) }
