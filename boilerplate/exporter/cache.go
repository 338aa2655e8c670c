package main

import (
	"crypto/sha256"
	"encoding/hex"
	"os"
	"path/filepath"
)

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:12])
}

// store writes a file so that another process sees all of it or nothing. A failure only costs time on the next run.
func store(file string, data []byte) {
	if os.MkdirAll(filepath.Dir(file), 0o777) != nil {
		return
	}
	temporary, err := os.CreateTemp(filepath.Dir(file), "partial-")
	if err != nil {
		return
	}
	defer os.Remove(temporary.Name())
	_, err = temporary.Write(data)
	if temporary.Close() == nil && err == nil {
		os.Rename(temporary.Name(), file)
	}
}
