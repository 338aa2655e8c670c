package choices

import (
	"fmt"
	"runtime"
	"sync"
	"testing"
	"unsafe"
)

type account struct {
	mu      sync.Mutex
	balance int
}

func transfer(from, to *account) {
	first, second := from, to
	if uintptr(unsafe.Pointer(first)) > uintptr(unsafe.Pointer(second)) {
		first, second = second, first
	}
	first.mu.Lock()
	defer first.mu.Unlock()
	runtime.Gosched()
	second.mu.Lock()
	defer second.mu.Unlock()
	from.balance--
	to.balance++
}

func total(a, b *account) int {
	a.mu.Lock()
	defer a.mu.Unlock()
	runtime.Gosched()
	b.mu.Lock()
	defer b.mu.Unlock()
	return a.balance + b.balance
}

// The locks are taken by address in one function and by position in the other, and b may lie below a.
// want: verified
// assumes: order of the addresses
func TestTransfer(t *testing.T) {
	b, a := new(account), new(account)
	var wg sync.WaitGroup
	wg.Go(func() { transfer(a, b) })
	wg.Go(func() { total(a, b) })
	wg.Wait()
}

// want: verified
// assumes: printed address
func TestOrderOfPrintedAddresses(t *testing.T) {
	a, b := new(account), new(account)
	if fmt.Sprintf("%p", a) > fmt.Sprintf("%p", b) {
		t.Fatal("the later object lies lower")
	}
}
