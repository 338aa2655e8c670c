// What reflection and the runtime say of a program's functions, and how they refuse.
package main

import (
	"fmt"
	"reflect"
	"runtime"
	"runtime/debug"
	"slices"
)

type job struct {
	n int
	_ int
}

func (job) Run()   {}
func (*job) Stop() {}

func same[T any](x T) T { return x }

func nameOf(f any) string { return runtime.FuncForPC(reflect.ValueOf(f).Pointer()).Name() }

func try(f func()) {
	defer func() { fmt.Println(recover()) }()
	f()
}

type letter byte

func main() {
	fmt.Println(nameOf(main), nameOf(job.Run), nameOf((*job).Stop), nameOf(new(job).Stop), nameOf(same[int]))
	fmt.Println(nameOf(func() {}), nameOf(debug.Stack), runtime.FuncForPC(0) == nil)
	info, ok := debug.ReadBuildInfo()
	fmt.Println(ok, info.GoVersion == runtime.Version())

	of := reflect.ValueOf
	for _, v := range []any{uint8(2), &[2]int{5, 6}, "aß", map[int]int{7: 8}, slices.Values([]int{3}), slices.All([]int{4}), 1.5} {
		if of(v).Type().CanSeq() {
			fmt.Println(slices.Collect(of(v).Seq())[0].Type())
		}
		try(func() {
			for a, b := range of(v).Seq2() {
				fmt.Println(a, b)
			}
		})
	}
	fmt.Println(reflect.Value{}.Comparable(), of([1]any{main}).Comparable(), of([0]any{}).Comparable())
	fmt.Println(of([2]any{1, main}).Equal(of([2]any{2, main})), of(job{n: 1}).Equal(of(job{n: 1})))
	fmt.Println(of("text").CanConvert(reflect.TypeFor[[]letter]()), of(complex64(0)).OverflowComplex(1e300))

	ready := make(chan int, 1)
	fmt.Println(of(ready) == of(ready), of((*job)(nil)) != reflect.Zero(reflect.TypeFor[*job]()), of(ready) == reflect.Value{})
	for _, f := range []func(){
		func() { panic(nil) },
		func() { of(main).Equal(of(main)) },
		func() { of(1).OverflowUint(1) },
		func() { of(new(int)).Len() },
		func() { of([]int{1}).Convert(reflect.TypeFor[[2]int]()) },
		func() { of((<-chan int)(ready)).Send(of(1)) },
		func() { of(ready).Send(of("one")) },
		func() { of(fmt.Sprintf).Call([]reflect.Value{of(1)}) },
		func() { of(func(...int) {}).Call([]reflect.Value{of("one")}) },
		func() { of(job{}).Field(2) },
		func() { reflect.TypeOf(1).NumIn() },
		func() { reflect.TypeOf(1).Key() },
		func() { reflect.New(nil) },
		func() { reflect.AppendSlice(of([]byte{}), of([]int{})) },
		func() { reflect.MakeSlice(reflect.TypeFor[[]int](), 2, 1) },
		func() {
			reflect.Select([]reflect.SelectCase{{Dir: reflect.SelectDefault}, {Dir: reflect.SelectDefault}})
		},
	} {
		try(f)
	}
}
