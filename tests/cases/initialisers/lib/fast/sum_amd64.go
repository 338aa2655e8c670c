//go:build !purego

package fast

func Sum(a, b int) int
