package main

import "slices"

func deferInLoopBody() (sum int) {
	for n := range slices.Values([]int{1, 2, 3}) {
		defer func() { sum = 10*sum + n }()
	}
	return 7
}

func deferredRecover() {
	defer func() { println("left over:", recover() != nil) }()
	defer func() { defer recover() }()
	panic(1)
}

func recoverThatPanicRuns() {
	defer func() { println("left over:", recover() != nil) }()
	defer recover()
	panic(1)
}

type row struct {
	small int8
	large uint64
	flag  bool
	text  string
	next  *row
}

var table = [...]row{{-1, 1 << 63, true, "é\x00", nil}, 2: {text: "last", next: &row{1, 2, false, "", nil}}, {4, 5, true, "x", nil}}

var empty [0]int

func main() {
	println(deferInLoopBody())
	deferredRecover()
	recoverThatPanicRuns()
	for _, r := range append([]row{{-128, 3, true, "first", nil}, {small: 9}}, table[:]...) {
		println(r.small, r.large, r.flag, r.text, r.next != nil && r.next.large == 2)
	}
	println(&empty == heap)
}

var heap = new([0]int)
