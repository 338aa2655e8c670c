//go:build go1.27

// What Go 1.27 added to the language and to the libraries.
package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"uuid"
)

type list[T any] []T

func (l list[T]) Map[R any](f func(T) R) (mapped list[R]) {
	for _, item := range l {
		mapped = append(mapped, f(item))
	}
	return mapped
}

func (l list[T]) Len() int { return len(l) }

type counter struct{ calls int }

func (c *counter) Show[T any](value T) string {
	type local struct{ value T }
	c.calls++
	return func() string { return fmt.Sprintf("%T %v", value, local{value}) }()
}

func (c *counter) Rescue[T any](label T) { fmt.Println(label, recover()) }

// String is generic, so a counter is no fmt.Stringer.
func (c *counter) String[T any]() string { return "generic" }

func (c *counter) Calls() int { return c.calls }

type inner struct{ depth, width int }

type middle struct {
	inner
	name string
}

type outer struct {
	middle
	*counter
}

func identity[T any](value T) T { return value }

func rescued(c *counter) {
	defer c.Rescue("rescued")
	panic("fault")
}

func main() {
	numbers := list[int]{1, 2}
	fmt.Printf("%#v\n", numbers.Map(strconv.Itoa).Map(func(s string) bool { return s == "2" }))

	o := outer{depth: 1, name: "n", width: 2, counter: new(counter)}
	fmt.Println(o.middle, []*middle{{width: 3}}[0].inner)
	o.middle = middle{depth: o.width, width: o.depth}
	fmt.Println(o.middle)

	bound, unbound, promoted := o.Show[int8], (*counter).Show[string], outer.Show[bool]
	fmt.Println(o.Show(1.5), bound(1), unbound(o.counter, "s"), promoted(o, true), o.calls)
	rescued(o.counter)

	_, isStringer := any(o.counter).(fmt.Stringer)
	fmt.Println(isStringer, o.counter, any(numbers).(interface{ Len() int }).Len())
	for method, value := range reflect.ValueOf(o).Methods() {
		fmt.Println(method.Name, value.Call(nil)[0].Int())
	}

	inferred := struct{ f func(int) int }{identity}
	fmt.Println(inferred.f(1), []func(string) string{identity}[0]("s"))

	fmt.Println(rand.New(rand.NewPCG(1, 2)).N(uint16(1000)))
	fmt.Println(strings.CutLast("a.b.c", "."))
	fmt.Println(bytes.CutLast([]byte("a.b.c"), []byte(".")))
	fmt.Println(uuid.MustParse("123e4567-e89b-42d3-a456-426614174000"), uuid.New() != uuid.New())
}
