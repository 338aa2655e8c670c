//go:build !linux

package reproduce

func dieWithParent() {}
