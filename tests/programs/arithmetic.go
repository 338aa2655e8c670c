// Every operator and conversion on the edge values of every type of number.
package main

import (
	"fmt"
	"math"
)

type integer interface {
	~int8 | ~int16 | ~int32 | ~int64 | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

func try(f func()) {
	defer func() {
		if r := recover(); r != nil {
			fmt.Println(r)
		}
	}()
	f()
}

func operators[T integer](bits int) {
	top := T(1) << (bits - 1)
	values, letters := []T{0, 1, 3, T(bits), top - 1, top, ^T(0)}, [4]byte{'a', 'b', 'c', 'd'}
	for _, x := range values {
		fmt.Println(-x, ^x, int8(x), uint8(x), int16(x), uint32(x), int64(x), uint64(x), float32(x), x/3, x>>1)
		try(func() { fmt.Println(letters[x]) })
		try(func() { fmt.Println("abcd"[x:]) })
		try(func() { fmt.Println(letters[1:x:4]) })
		for _, y := range values {
			fmt.Println(x+y, x-y, x*y, x&y, x|y, x^y, x&^y, x == y, x != y, x < y, x <= y, x > y, x >= y, min(x, y))
			try(func() { fmt.Println(x/y, x%y) })
			try(func() { fmt.Println(x<<y, x>>y) })
		}
	}
}

func constants[F float32 | float64](values ...F) { fmt.Println(values) }

func main() {
	operators[int8](8)
	operators[uint8](8)
	operators[int16](16)
	operators[int32](32)
	operators[uint32](32)
	operators[int64](64)
	operators[uint64](64)
	constants[float32](0.1, -2.5, math.MaxFloat32, math.SmallestNonzeroFloat32)
	constants[float64](0.1, -1e-310, math.MaxFloat64, math.SmallestNonzeroFloat64)
	fmt.Println(complex64(1.5-0.1i), -3+1e300i, 2i)
	a, b, c := 1, "b", 3
	for range 3 {
		a, b, c = c, b+"b", a
	}
	fmt.Println(a, b, c)
}
