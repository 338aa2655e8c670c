package clock

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"
)

// want: verified
func TestContextPrintsItsDeadline(t *testing.T) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Hour)
	go cancel()
	<-ctx.Done()
	text := fmt.Sprint(ctx)
	deadline, _ := ctx.Deadline()
	rest, ok := strings.CutPrefix(text, "context.Background.WithDeadline("+deadline.String()+" [")
	if left, err := time.ParseDuration(strings.TrimSuffix(rest, "])")); !ok || err != nil || left > time.Hour || left < time.Minute {
		t.Error(text)
	}
}
