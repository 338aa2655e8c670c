//go:build !go1.26

package context

import "context"

// Cause looks for the cause first, as Go 1.25 does: a cancellation between its two looks gives the plain error.
func Cause(ctx context.Context) error {
	if c, ok := ctx.Value(&cancelCtxKey).(*cancelCtx); ok && c.Err() != nil && c.cause != nil {
		c.awaitChildren()
		return c.cause
	}
	return ctx.Err()
}
