// Package legacy registers itself in the initial value of a variable that nothing uses.
package legacy

import (
	"plugin"

	"example.com/lib/codecs"
)

const Name = "legacy"

var registered = codecs.Default().Add(Name)

var Extension *plugin.Plugin

func init() { Extension, _ = plugin.Open("legacy.so") }
