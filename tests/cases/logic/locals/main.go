// Go2Pins' names for the variables of functions, and PSLrec.
package main

import "sync"

type account struct{ balance int }

func (a *account) deposit(amount int) { a.balance += amount }

func empty(n int) {}

func fact(n int) (result int) {
	if n == 0 {
		return 1
	}
	return n * fact(n-1)
}

func declares(input chan int) {
	type point struct{ x, y int }
	p := point{1, 2}
	p.y = 3
	p.y = 4
	for i := 0; i < 2; i++ {
		p := 60
		_ = p
	}
	for _, i := range []int{7} {
		_ = i
	}
	if half := p.y / 2; half > 5 {
		return
	}
	switch kind := p.x + 10; kind {
	case 0:
	}
	select {
	case got := <-input:
		_ = got
	}
	var captured int
	func() { captured = 9 }()
	_ = captured
}

func fails(code int) { panic(code) }

func recovers() {
	defer func() { recover() }()
	fails(3)
}

func worker(id int, begun, done *sync.WaitGroup) {
	begun.Done()
	begun.Wait()
	done.Done()
}

var finished bool

// want: verified
func main() {
	empty(1)
	empty(2)
	fact(3)
	input := make(chan int, 1)
	input <- 5
	declares(input)
	recovers()
	new(account).deposit(20)
	var begun, done sync.WaitGroup
	begun.Add(2)
	done.Add(2)
	go worker(1, &begun, &done)
	go worker(2, &begun, &done)
	done.Wait()
	finished = true
}
