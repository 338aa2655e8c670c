// Package testlog models the log from which `go test` learns what a result depends on. Nobody reads it.
package testlog

type Interface interface {
	Getenv(key string)
	Stat(file string)
	Open(file string)
	Chdir(dir string)
}

func Logger() Interface { return nil }
func Getenv(string)     {}
func Open(string)       {}
func Stat(string)       {}
