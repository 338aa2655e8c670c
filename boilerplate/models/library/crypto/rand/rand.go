// Package rand gives bytes that look random and never repeat.
package rand

import (
	"io"

	"go2pins/models/sample"
)

type reader struct{}

var Reader io.Reader = reader{}

func (reader) Read(data []byte) (int, error) {
	sample.Fill(data)
	return len(data), nil
}

func Read(data []byte) (int, error) { return io.ReadFull(Reader, data) }
