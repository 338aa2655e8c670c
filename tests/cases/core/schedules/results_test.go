package schedules

import "testing"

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
