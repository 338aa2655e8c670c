// A variable that nothing depends on is no part of the state, and all that can go wrong with it still does.
package dropped

import (
	"errors"
	"reflect"
	"sort"
	"testing"
)

var (
	phase, rounds, racy, zero, stuck int
	text                             string
	table                            [2]int
	order                            = []int{3, 2, 1}
	number                           int
)

func tally(n int) int { return n*3 + 1 }

// want: livelock
func TestCountsForEver(t *testing.T) {
	for local := 0; ; local = tally(local) {
		rounds += local
		text += "x"
		phase = 1 - phase // at: TestCountsForEver livelock
	}
}

// want: race
func TestStillRaces(t *testing.T) {
	go func() { racy++ }() // at: TestStillRaces race
	racy++
}

// want: panic
func TestStillDivides(t *testing.T) {
	zero = 0
	rounds = 1 / zero // at: TestStillDivides panic
}

// want: panic
func TestStillIndexes(t *testing.T) {
	zero = 2
	table[zero]++ // at: TestStillIndexes panic
}

// want: livelock
func TestNeverEnds(t *testing.T) {
	for stuck = 1; stuck > 0; rounds++ { // at: TestNeverEnds livelock
	}
	phase = 5
}

type code int

func (code) Error() string { return "code" }

var found code

// want: verified
func TestNativeWrites(t *testing.T) {
	sort.Slice(order, func(i, j int) bool { return order[i] < order[j] })
	reflect.ValueOf(&number).Elem().Set(reflect.ValueOf(1))
	reflect.ValueOf(&number).Elem().Set(reflect.ValueOf(2))
	errors.As(code(1), &found)
	errors.As(code(2), &found)
}
