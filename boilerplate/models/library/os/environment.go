package os

import (
	"strings"
	"syscall"

	"go2pins/models/process"
	"go2pins/models/sched"
)

func LookupEnv(key string) (string, bool) { return process.Lookup(key) }

func Getenv(key string) string {
	value, _ := process.Lookup(key)
	return value
}

func Setenv(key, value string) error {
	valid := key != ""
	for i, char := range key + value {
		valid = valid && char != 0 && (char != '=' || i >= len(key))
	}
	if !valid {
		return NewSyscallError("setenv", syscall.EINVAL)
	}
	process.Set(key, value, true)
	return nil
}

func Unsetenv(key string) error {
	process.Set(key, "", false)
	return nil
}

func Clearenv() {
	for _, v := range process.Environment() {
		process.Set(v.Key, "", false)
	}
}

func Environ() []string {
	sched.Assume("the environment holds only what the program puts there")
	all := []string{}
	for _, v := range process.Environment() {
		all = append(all, v.Key+"="+v.Value)
	}
	return all
}

func ExpandEnv(text string) string { return Expand(text, Getenv) }

// Expand knows $name and ${name}, but not the shell's special variables or Go's treatment of bad syntax.
func Expand(text string, lookUp func(string) string) (expanded string) {
	for {
		before, rest, found := strings.Cut(text, "$")
		if !found || rest == "" {
			return expanded + text
		}
		text = strings.TrimLeft(rest, "_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789")
		name := rest[:len(rest)-len(text)]
		if end := strings.IndexByte(rest, '}'); rest[0] == '{' && end > 0 {
			name, text = rest[1:end], rest[end+1:]
		}
		if name == "" || '0' <= rest[0] && rest[0] <= '9' {
			sched.CallNotModelled("os.Expand")
		}
		expanded += before + lookUp(name)
	}
}

// What follows stands in for calls that only yield a value.

func answer[T any](call, text string, value T) T {
	sched.Assume("os." + call + " gives " + text)
	return value
}

func Getpid() int                  { return answer("Getpid", "4242", 4242) }
func Getppid() int                 { return answer("Getppid", "1", 1) }
func Getuid() int                  { return answer("Getuid", "1000", 1000) }
func Geteuid() int                 { return answer("Geteuid", "1000", 1000) }
func Getgid() int                  { return answer("Getgid", "1000", 1000) }
func Getegid() int                 { return answer("Getegid", "1000", 1000) }
func Getpagesize() int             { return answer("Getpagesize", "4096", 4096) }
func TempDir() string              { return answer("TempDir", "/tmp", "/tmp") }
func Hostname() (string, error)    { return answer("Hostname", "localhost", "localhost"), nil }
func UserHomeDir() (string, error) { return answer("UserHomeDir", "/home/user", "/home/user"), nil }
func Executable() (string, error)  { return answer("Executable", "/src/main", "/src/main"), nil }

func Getwd() (string, error) {
	directory := process.Directory()
	return answer("Getwd", directory, directory), nil
}
