// Package mirror asks several servers at once and takes the first answer.
package mirror

import "context"

// First returns the answer of whichever mirror is quickest.
func First(ctx context.Context, mirrors []string, fetch func(mirror string) string) (string, error) {
	// There is room for every answer, so the slower goroutines end although nobody listens.
	answers := make(chan string, len(mirrors))
	for _, mirror := range mirrors {
		go func() { answers <- fetch(mirror) }()
	}
	select {
	case answer := <-answers:
		return answer, nil
	case <-ctx.Done():
		return "", ctx.Err()
	}
}
