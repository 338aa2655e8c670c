package mirror

import (
	"context"
	"testing"
)

func TestFirst(t *testing.T) {
	fetch := func(mirror string) string { return "index from " + mirror }
	answer, err := First(context.Background(), []string{"eu", "us"}, fetch)
	if err != nil || answer == "" {
		t.Errorf("got %q, %v", answer, err)
	}
}
