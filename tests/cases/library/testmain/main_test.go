package testmain_test

import (
	"os"
	"testing"
	"time"
)

var requests = make(chan int)

func TestMain(m *testing.M) {
	defer panic("os.Exit runs no deferred calls")
	go func() {
		for range requests {
		}
	}()
	go func() {
		for range time.Tick(time.Minute) {
			time.Now()
		}
	}()
	os.Exit(m.Run())
}

// want: verified
func TestServerOfTestMainIsNoLeak(t *testing.T) { requests <- 1 }

// want: leak
func TestLeak(t *testing.T) { go func() { <-make(chan int) }() } // at: TestLeak leak

// want: deadlock
func TestDeadlock(t *testing.T) { <-make(chan int) } // at: TestDeadlock deadlock

// want: test-failure
func TestFatal(t *testing.T) { t.Fatal("fails") } // at: TestFatal test-failure
