//go:build amd64 || arm64

package graph

// prefetch starts to fetch a slot's cache line and the next, and does not wait for them. Go has no way to say that.
//
//go:noescape
func prefetch(s *slot)
