// When a statement reads its variables, compared with its calls and receives.
package main

import (
	"encoding/json"
	"fmt"
)

type pair struct{ a, b int }

func (p pair) with(n int) int { return p.a + n }

var global int

func decode(text string) (values []int, err error) {
	return values, json.Unmarshal([]byte(text), &values)
}

func main() {
	x, text, p, s, m := 0, "", pair{}, []int{0, 0}, map[int]int{}
	pointer, function := &pair{}, func(int) int { return -1 }
	next := func() int {
		x++
		global++
		text += "."
		p.a++
		s = []int{x, x}
		m[0] = x
		pointer = &pair{x, 0}
		function = func(int) int { return x }
		return 100
	}
	both := func() (int, int) { return x, next() }
	same := func(n int) int { return n }
	deferred := func() int {
		defer next()
		return x
	}

	fmt.Println(decode("[1, 2]"))
	fmt.Println(both())
	fmt.Println(deferred())
	fmt.Println(x, global, text, p.a, s[0], pointer.a, next())
	fmt.Println(m[0], next())
	fmt.Println(p, next())
	fmt.Println(*pointer, s, next())
	fmt.Println(same(x), x, len(text), text[:], text+"!", []byte(text), next())
	fmt.Println(x+next(), -x, float64(x), next())
	fmt.Println([]int{x, next()}, [2]int{x, next()}, pair{x, next()})
	fmt.Println(&pair{x, 0}, []int{x}, next())
	fmt.Println(x%2 == 0, uint8(x), int16(x), struct{ n int }{x}, pair{x, x}, pointer, next())
	fmt.Println(map[int]int{x: next()})
	fmt.Println(p.with(next()), function(next()))
	fmt.Println(x > 0 && same(x) > 0, next())
	yes := x > 0
	earlier := x
	fmt.Println(x, p.a+1, yes && next() > 0, s[0], !yes || same(next()) > 0 && yes, earlier)
	fmt.Println(func(with func(int) int, _ int) int { return with(0) }(p.with, next()))
	first, second := make(chan int, 1), make(chan int, 1)
	target := first
	select {
	case target <- func() int { target = second; return x }():
	default:
	}
	fmt.Println(len(first), len(second))
	a, b := x, next()
	before := x
	fmt.Println(a, b, before, next())
	a, x = x, next()
	x, global = global, x
	fmt.Println(a, x, global)
	pointer.b = next()
	s[0] = next()
	fmt.Println(*pointer, s)
	s = append(s, next())
	x += next()
	fmt.Println(s, x)
	for i, v := range s {
		fmt.Println(i, v, next())
	}
	switch x {
	case next() - 100 + x:
		fmt.Println("the tag was read late")
	}
	if y := x; next() > 0 {
		fmt.Println(y)
	}
	values := make(chan int, 1)
	values <- x + next()
	fmt.Println(<-values)

	var none *struct{ cells [2]int }
	for i := range none.cells {
		fmt.Println(i)
	}
	made := func() *struct{ cells [2]int } { fmt.Println("evaluated"); return new(struct{ cells [2]int }) }
	for i, _ := range made().cells {
		fmt.Println(i)
	}
}
