package schedules

import (
	"testing"
	"time"
)

func setAfterDefer(keep *func() int) (result int) {
	defer func() { recover() }()
	result = 5
	*keep = func() int { return result }
	panic("late")
}

// want: verified
func TestCapturedResultSurvivesPanic(t *testing.T) {
	var keep func() int
	if got := setAfterDefer(&keep); got != 5 || keep() != 5 {
		t.Fatal(got)
	}
}

type mailbox struct{ letters chan int }

func (m *mailbox) post() { m.letters <- 1 }

// postAndCount has box live after its last use, for the sake of a failure.
func postAndCount(t *testing.T, n int) {
	box := &mailbox{make(chan int, 1)}
	box.post()
	a, b, c, d := n-1, n-2, n-3, n-4
	failLater(t, a+b+c+d)
}

// want: verified
func TestKeptVariable(t *testing.T) {
	go time.Sleep(time.Millisecond)
	postAndCount(t, -1)
}

func failLater(t *testing.T, sum int) {
	if time.Sleep(time.Millisecond); sum == 0 {
		t.Fail()
	}
}
