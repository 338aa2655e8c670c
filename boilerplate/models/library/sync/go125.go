//go:build !go1.26

package sync

// isDoneAfterPanic lets the waiter of a WaitGroup.Go end the program before the function's panic does.
const isDoneAfterPanic = true
