package syscall

import (
	"syscall"

	"go2pins/models/kernel"
	"go2pins/models/process"
	"go2pins/models/sched"
)

//go2pins:stub syscall.Kill
//go2pins:stub golang.org/x/sys/unix.Kill
func kill(pid int, signal syscall.Signal) error {
	if pid != kernel.Process {
		sched.NotModelled("a signal to another process")
	}
	sched.Yield()
	if signal == 0 || signal != syscall.SIGKILL && signal != syscall.SIGSTOP && process.Catch(int(signal)) {
		return nil
	}
	switch signal {
	case syscall.SIGUSR1, syscall.SIGUSR2, syscall.SIGALRM, syscall.SIGCHLD, syscall.SIGURG, syscall.SIGWINCH:
		// Go's runtime drops them.
	case syscall.SIGHUP, syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL:
		if sched.IsTest() {
			sched.Fail("the test binary ends with signal: " + signal.String())
		}
		sched.Exit(128 + int(signal))
	default:
		sched.NotModelled("the signal \"" + signal.String() + "\" without a handler")
	}
	return nil
}
