// Package os has what the real package asks of the runtime, and fixed answers about the process. Files are Go's own
// code, over the models of syscall and internal/poll.
package os

import (
	"os"

	"go2pins/models/process"
	"go2pins/models/sample"
	"go2pins/models/sched"
)

var Args = arguments()

func arguments() []string {
	all := []string{"main"}
	if sched.IsTest() {
		all[0] = "main.test"
	}
	for i := range sched.ArgumentCount() {
		all = append(all, sched.Argument(i))
	}
	return all
}

func Exit(code int) { process.Exit(code) }

// printStandard lets fmt.Print follow a program that has put another file in os.Stdout.
//
//go2pins:stub go2pins/models/process.Print
func printStandard(text string) (int, error) { return os.Stdout.Write([]byte(text)) }

//go2pins:stub os.runtime_rand
func random() uint64 { return sample.Unique() }

//go2pins:stub os.sigpipe
func brokenPipe() { sched.NotModelled("the signal SIGPIPE") }

func answer[T any](call, text string, value T) T {
	sched.Assume("os." + call + " gives " + text)
	return value
}

func Hostname() (string, error)   { return answer("Hostname", "localhost", "localhost"), nil }
func Executable() (string, error) { return answer("Executable", "/src/main", "/src/main"), nil }

func UserCacheDir() (string, error) {
	if os.Getenv("XDG_CACHE_HOME") != "" {
		return os.UserCacheDir()
	}
	home, _ := UserHomeDir()
	return home + "/.cache", nil
}

func UserConfigDir() (string, error) {
	if os.Getenv("XDG_CONFIG_HOME") != "" {
		return os.UserConfigDir()
	}
	home, _ := UserHomeDir()
	return home + "/.config", nil
}

func UserHomeDir() (string, error) {
	if home := os.Getenv("HOME"); home != "" {
		return home, nil
	}
	return answer("UserHomeDir", "/home/user", "/home/user"), nil
}
