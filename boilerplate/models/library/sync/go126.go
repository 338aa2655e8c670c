//go:build go1.26

package sync

const isDoneAfterPanic = false
