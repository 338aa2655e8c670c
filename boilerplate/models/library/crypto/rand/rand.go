// Package rand gives bytes that look random and never repeat.
package rand

import (
	"io"

	"go2pins/models/sample"
)

type reader struct{}

var Reader io.Reader = reader{}

func (reader) Read(data []byte) (int, error) {
	for i := range data {
		data[i] = byte(sample.Next())
	}
	return len(data), nil
}

func Read(data []byte) (int, error) { return io.ReadFull(Reader, data) }

func Text() string {
	text := make([]byte, 26)
	for i := range text {
		text[i] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"[sample.Next()%32]
	}
	return string(text)
}
