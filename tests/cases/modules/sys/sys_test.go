// golang.org/x/sys reaches the same simulated kernel as package os.
package sys

import (
	"os"
	"testing"

	"golang.org/x/sys/cpu"
	"golang.org/x/sys/unix"
)

// want: verified
// assumes: no terminal
func TestHarmlessCalls(t *testing.T) {
	if _, err := unix.IoctlGetTermios(1, unix.TCGETS); err != unix.ENOTTY || cpu.X86.HasAVX2 || unix.Getpid() != os.Getpid() {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	descriptor, _ := unix.Open("file", unix.O_CREAT|unix.O_WRONLY, 0o600)
	unix.Write(descriptor, []byte("text"))
	var status unix.Stat_t
	unix.Stat("file", &status)
	if data, err := os.ReadFile("file"); string(data) != "text" || status.Size != 4 {
		t.Fatal(data, status, err)
	}
}

// want: deadlock
func TestFileLockedTwice(t *testing.T) {
	name := t.TempDir() + "/lock"
	for range 2 {
		file, _ := os.Create(name)
		defer file.Close()
		unix.Flock(int(file.Fd()), unix.LOCK_EX) // at: TestFileLockedTwice deadlock
	}
}

// want: unsupported
func TestOtherCall(t *testing.T) {
	unix.InotifyInit() // at: TestOtherCall unsupported
}
