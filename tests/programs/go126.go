//go:build go1.26

// What Go 1.26 added to the language and to the libraries.
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"go/scanner"
	"go/token"
	"io/fs"
	"reflect"
)

type adder[A adder[A]] interface{ Add(A) A }

type metres int

func (m metres) Add(other metres) metres { return m + other }

func double[A adder[A]](a A) A { return a.Add(a) }

type point struct{ X, Y int }

func (p point) Sum() int { return p.X + p.Y }

// endless is never done, whatever its parent is.
type endless struct{ context.Context }

func (endless) Err() error { return nil }

func try(f func()) {
	defer func() { fmt.Println(recover()) }()
	f()
}

func main() {
	p := point{1, 2}
	q, pointers := new(p), []*int{}
	q.X = 5
	for i := range 2 {
		pointers = append(pointers, new(i+1))
	}
	fmt.Println(p, *q, *pointers[0], *pointers[1], *new("text"), *new(1.5), *new(p.X < 2), double(metres(4)))

	err := errors.Join(errors.New("first"), fmt.Errorf("second: %w", &fs.PathError{Op: "open", Err: fs.ErrClosed}))
	found, ok := errors.AsType[*fs.PathError](err)
	_, other := errors.AsType[*reflect.ValueError](err)
	fmt.Println(found.Op, ok, other)

	for field := range reflect.TypeOf(p).Fields() {
		fmt.Println(field.Name)
	}
	for field, value := range reflect.ValueOf(p).Fields() {
		fmt.Println(field.Name, value.Int())
	}
	for method := range reflect.TypeOf(metres(0)).Methods() {
		for in := range method.Type.Ins() {
			fmt.Println(method.Name, "takes", in)
		}
		for out := range method.Type.Outs() {
			fmt.Println(method.Name, "gives", out)
		}
	}
	for method, value := range reflect.ValueOf(p).Methods() {
		fmt.Println(method.Name, value.Call(nil)[0].Int())
	}
	try(func() { reflect.TypeOf(1).Fields() })
	try(func() { reflect.TypeOf(1).Ins() })
	try(func() { reflect.ValueOf(1).Fields() })

	ctx, cancel := context.WithCancelCause(context.Background())
	cancel(err)
	fmt.Println(context.Cause(ctx) == err, context.Cause(endless{ctx}))

	fmt.Println(bytes.NewBufferString("abc").Peek(2))

	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, 3), []byte(`"a"`), nil, 0)
	fmt.Println(s.Scan())
}
