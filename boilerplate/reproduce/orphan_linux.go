package reproduce

import "syscall"

// dieWithParent is for a program that spins, and so would never end once go2pins has been killed.
func dieWithParent() {
	syscall.RawSyscall(syscall.SYS_PRCTL, syscall.PR_SET_PDEATHSIG, uintptr(syscall.SIGKILL), 0)
}
