//go:build !amd64 || purego

package fast

func Sum(a, b int) int { return a + b }
