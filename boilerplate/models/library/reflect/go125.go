//go:build !go1.26

package reflect

type iterators interface{}
