// Package slog models how a record is made: with the time at which the program last knew it.
// The handlers are transpiled.
package slog

import (
	"context"
	"log/slog"
	"runtime"
	"time"

	"go2pins/models/sched"
)

//go2pins:native machine.KnownTime leaf
func knownTime() int64 { panic("a primitive runs only inside a model") }

// handle stands for the method of Logger that calls it.
//
//go2pins:frame log/slog.(*Logger).log log/slog/logger.go
func handle(l *slog.Logger, ctx context.Context, level slog.Level, message string, fill func(*slog.Record)) {
	if ctx == nil {
		ctx = context.Background()
	}
	if l.Enabled(ctx, level) {
		var caller [1]uintptr
		runtime.Callers(3, caller[:])
		record := slog.NewRecord(time.Unix(sched.Epoch, knownTime()), level, message, caller[0])
		fill(&record)
		_ = l.Handler().Handle(ctx, record)
	}
}

//go2pins:stub log/slog.Logger.log
//go2pins:frame
func logValues(l *slog.Logger, ctx context.Context, level slog.Level, message string, values ...any) {
	handle(l, ctx, level, message, func(record *slog.Record) { record.Add(values...) })
}

//go2pins:stub log/slog.Logger.logAttrs
//go2pins:frame
func logAttributes(l *slog.Logger, ctx context.Context, level slog.Level, message string, attributes ...slog.Attr) {
	handle(l, ctx, level, message, func(record *slog.Record) { record.AddAttrs(attributes...) })
}
