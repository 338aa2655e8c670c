// Package slog models how a record is made: with the time at which the program last knew it, and without a caller.
// The handlers are transpiled.
package slog

import (
	"context"
	"log/slog"
	"time"

	"go2pins/models/sched"
)

//go2pins:native machine.KnownTime leaf
func knownTime() int64 { panic("a primitive runs only inside a model") }

func handle(l *slog.Logger, ctx context.Context, level slog.Level, message string, fill func(*slog.Record)) {
	if ctx == nil {
		ctx = context.Background()
	}
	if l.Enabled(ctx, level) {
		record := slog.NewRecord(time.Unix(sched.Epoch, knownTime()), level, message, 0)
		fill(&record)
		_ = l.Handler().Handle(ctx, record)
	}
}

//go2pins:stub log/slog.Logger.log
func logValues(l *slog.Logger, ctx context.Context, level slog.Level, message string, values ...any) {
	handle(l, ctx, level, message, func(record *slog.Record) { record.Add(values...) })
}

//go2pins:stub log/slog.Logger.logAttrs
func logAttributes(l *slog.Logger, ctx context.Context, level slog.Level, message string, attributes ...slog.Attr) {
	handle(l, ctx, level, message, func(record *slog.Record) { record.AddAttrs(attributes...) })
}
