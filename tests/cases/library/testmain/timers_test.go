//go:build !go1.27

//go:debug asynctimerchan=1

package testmain_test

import (
	"testing"
	"time"
)

// want: verified
func TestOldTimerKeepsItsTick(t *testing.T) {
	timer := time.NewTimer(time.Millisecond)
	time.Sleep(time.Second)
	if timer.Stop() || len(timer.C) != 1 {
		t.Error("the tick was taken back")
	}
	<-timer.C
}
