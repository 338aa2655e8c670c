package bank

import "testing"

func TestTransferBothWays(t *testing.T) {
	checking := &Account{ID: 1, balance: 100}
	savings := &Account{ID: 2, balance: 100}

	done := make(chan struct{})
	go func() {
		Transfer(savings, checking, 20)
		close(done)
	}()
	Transfer(checking, savings, 50)
	<-done

	if got := checking.Balance(); got != 70 {
		t.Errorf("checking holds %d, want 70", got)
	}
}
