//go:build !amd64 && !arm64

package graph

func prefetch(*slot) {}
