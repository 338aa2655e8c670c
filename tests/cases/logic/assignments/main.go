package main

type limits struct{ Min, Max int }

var (
	config       = limits{1, 5}
	current      = &limits{1, 5}
	left, right  = 10, 0
	window       = [2]int{1, 1}
	shares       = map[int]int{}
	unseen, last int
)

// want: verified
func main() {
	for n := 2; n < 4; n++ {
		config = limits{Max: n}
		*current = limits{Max: n}
		left, right = left-n, right+n
		window = [2]int{n, n}
		shares[0], shares[1] = n, -n
	}
	left--
	right++
	last = 1
	unseen, last = 1, 2
}
