package project

import (
	"math/rand"
	"os"
	"testing"
)

var calls int

func TestMain(m *testing.M) {
	code := m.Run()
	calls = 0
	os.Exit(code)
}

func work() {
	done := make(chan bool)
	go func() { done <- true }()
	<-done
}

func TestAlwaysSkips(t *testing.T) {
	work()
	t.Skip("needs", "a database")
}

func TestMaySkip(t *testing.T) {
	if work(); rand.Intn(2) == 0 {
		t.SkipNow()
	}
}

func TestLeaksAndSkips(t *testing.T) {
	go func() { select {} }()
	t.SkipNow()
}

func TestCalls(t *testing.T) {
	t.Parallel()
	calls++
}

func TestCallsToo(t *testing.T) {
	t.Parallel()
	calls++
}

func TestSharesNothing(t *testing.T) { t.Parallel() }
