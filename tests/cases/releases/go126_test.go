//go:build go1.26

package releases

import "testing"

const isGo126 = true

// want: verified
func TestArtifactDir(t *testing.T) {
	dir := t.ArtifactDir()
	t.Run("inner", func(inner *testing.T) {
		if t.ArtifactDir() != dir || inner.ArtifactDir() == dir {
			inner.Error("each test has one directory of its own")
		}
	})
}

// want: race
func TestNewReadsItsOperand(t *testing.T) {
	n, copied := 0, make(chan *int)
	go func() { copied <- new(n) }()
	n++ // at: TestNewReadsItsOperand race
	<-copied
}

// want: verified
func TestNewMakesACopy(t *testing.T) {
	n, done := 0, make(chan bool)
	p := new(n)
	go func() { *p++; done <- true }()
	n++
	<-done
}
