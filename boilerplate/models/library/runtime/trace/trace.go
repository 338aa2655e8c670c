// Package trace models the annotations of a program that nobody traces.
package trace

import "context"

type (
	Task   struct{ _ bool }
	Region struct{ _ bool }
)

func (*Task) End()   {}
func (*Region) End() {}

func IsEnabled() bool                                                { return false }
func NewTask(ctx context.Context, _ string) (context.Context, *Task) { return ctx, new(Task) }
func StartRegion(context.Context, string) *Region                    { return new(Region) }
func WithRegion(_ context.Context, _ string, f func())               { f() }
func Log(context.Context, string, string)                            {}
func Logf(context.Context, string, string, ...any)                   {}
