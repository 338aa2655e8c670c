package initialisers

import (
	"bytes"
	"image"
	_ "image/gif"
	"testing"

	"example.com/lib/codecs"
	"example.com/lib/gzip"
	"example.com/lib/legacy"
)

// Go initialises every imported package, also one of which only a constant is used.
// want: verified
func TestRegistered(t *testing.T) {
	if !codecs.Has(gzip.Name) || !codecs.Has(legacy.Name) {
		t.Fatal("not registered")
	}
}

// want: verified
func TestRegisteredWithTheStandardLibrary(t *testing.T) {
	if _, _, err := image.DecodeConfig(bytes.NewReader([]byte("GIF89a"))); err == image.ErrFormat {
		t.Fatal(err)
	}
}

var notify func(string)

func init() { notify = inBackground }

func inBackground(message string) {
	sent := make(chan string)
	go func() { sent <- message }() // at: TestNotify leak
}

// want: leak
func TestNotify(t *testing.T) { notify("hello") }
