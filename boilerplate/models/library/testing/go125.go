//go:build !go1.26

package testing

const parallelConflict = "testing: test using t.Setenv or t.Chdir can not use t.Parallel"
