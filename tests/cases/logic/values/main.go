// Arrays, structs, interfaces and containers in atoms. Every value here lasts for one step only.
package main

import (
	"errors"
	"sort"
	"strings"
	"sync"
	"sync/atomic"
)

type shape interface{ area() int }

type square struct{ side int }

type strip struct{ length int }

var scale = 1

func (s square) area() int { return s.side * s.side * scale }
func (s *strip) area() int { return s.length }

type queue struct {
	mutex sync.Mutex
	items []int
}

func (q *queue) size() int {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	return len(q.items)
}

var (
	grid, copied [2][2]int
	nested       struct {
		inner square
		names [2]string
	}
	current  shape = square{1}
	list           = make([]int, 2, 8)
	unsorted       = []int{2, 1}
	table          = map[string]int{}
	channel        = make(chan int, 2)
	counter  atomic.Int32
	plain    int32
	q        queue
	text     strings.Builder
	errFull  = errors.New("full")
	failure  error
	missing  *square
)

func overwrite(g [2][2]int) { g[0][0] = 99 }

// want: verified
func main() {
	grid[1][0] = 4
	copied = grid
	overwrite(grid)
	grid[1][0] = 0
	copied = grid

	nested.inner.side = 3
	nested.names[1] = "bob"
	nested.inner.side = 0

	current = square{2}
	scale = 10
	scale = 1
	long := &strip{7}
	current = long
	long.length = 8
	long.length = 9

	copy(list, []int{5, 6})
	clear(list)
	_ = append(list[:1], 7)
	list[1] = 0

	sort.Ints(unsorted)
	unsorted[0] = 3

	table["a"] = 1
	table["b"] = 2
	delete(table, "a")
	clear(table)

	channel <- 1
	channel <- 2
	<-channel
	<-channel

	counter.Add(1)
	counter.Add(-1)
	plain = 1
	plain = 0
	atomic.StoreInt32(&plain, 2)
	plain = 0

	q.mutex.Lock()
	q.items = append(q.items, 1)
	q.items = nil
	q.mutex.Unlock()

	text.WriteString("ab")
	text.Reset()
	failure = errFull
	failure = nil
}
