// Package codecs is a registry.
package codecs

var known = map[string]bool{}

type Registry interface{ Add(name string) bool }

type global struct{}

func (global) Add(name string) bool {
	known[name] = true
	return true
}

func Default() Registry    { return global{} }
func Register(name string) { known[name] = true }
func Has(name string) bool { return known[name] }
