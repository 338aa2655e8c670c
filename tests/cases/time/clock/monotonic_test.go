package clock

import (
	"reflect"
	"testing"
	"time"
)

type event struct{ at time.Time }

// time.Now carries a monotonic reading, which the stored number loses, so the two are never deeply equal.
// want: test-failure
func TestRoundTrip(t *testing.T) {
	sent := event{time.Now()}
	wire := make(chan int64)
	go func() { wire <- sent.at.UnixNano() }()
	if received := (event{time.Unix(0, <-wire)}); !reflect.DeepEqual(received, sent) {
		t.Fatal(received, sent) // at: TestRoundTrip test-failure
	}
}
