// Package bank moves money between accounts.
package bank

import "sync"

type Account struct {
	ID      int
	mu      sync.Mutex
	balance int
}

func (a *Account) Balance() int {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.balance
}

// Transfer holds both locks, so that nobody sees the money in neither account.
func Transfer(from, to *Account, amount int) {
	// Every transfer takes the locks in the same order, so none can wait for another in a circle.
	first, second := from, to
	if second.ID < first.ID {
		first, second = second, first
	}
	first.mu.Lock()
	defer first.mu.Unlock()
	second.mu.Lock()
	defer second.mu.Unlock()
	from.balance -= amount
	to.balance += amount
}
