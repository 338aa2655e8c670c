// Package buffer does without the pool of slog's buffers, which would be a part of the state.
package buffer

func New() *[]byte { return new([]byte) }

//go2pins:stub log/slog/internal/buffer.Buffer.Free
func free(*[]byte) {}
