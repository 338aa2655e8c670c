// Each teller moves an amount of its own to the next account and then back, and takes the two locks in order.
package main

import "sync"

const N = 4

type account struct {
	sync.Mutex
	balance int
}

var accounts [N]account

func transfer(from, to, amount int) {
	first, second := &accounts[min(from, to)], &accounts[max(from, to)]
	first.Lock()
	second.Lock()
	accounts[from].balance -= amount
	accounts[to].balance += amount
	second.Unlock()
	first.Unlock()
}

func main() {
	var tellers sync.WaitGroup
	tellers.Add(N)
	for me := range N {
		go func() {
			transfer(me, (me+1)%N, me+1)
			transfer((me+1)%N, me, me+1)
			tellers.Done()
		}()
	}
	tellers.Wait()
	for i := range accounts {
		if accounts[i].balance != 0 {
			panic("money is lost")
		}
	}
}
