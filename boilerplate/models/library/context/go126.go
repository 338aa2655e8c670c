//go:build go1.26

package context

import "context"

func Cause(ctx context.Context) error {
	err := ctx.Err()
	if err == nil {
		return nil
	}
	if c, ok := ctx.Value(&cancelCtxKey).(*cancelCtx); ok && c.cause != nil {
		c.awaitChildren()
		return c.cause
	}
	return err
}
