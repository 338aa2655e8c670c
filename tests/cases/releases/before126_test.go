//go:build !go1.26

package releases

const isGo126 = false
