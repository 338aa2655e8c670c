package reflection

import (
	"reflect"

	"go2pins/machine"
)

type pair struct{ a, b Value }

// comparison has a stack of its own, since a list may be longer than the native one is deep.
type comparison struct {
	*Machine
	site    machine.SiteID
	pending []pair
	seen    map[pair]bool
}

func DeepEqual(m *Machine, a, b Iface) bool {
	c := comparison{Machine: m, site: m.UserSite(), seen: map[pair]bool{}}
	equal := c.boxes(a, b)
	for equal && len(c.pending) > 0 {
		next := c.pending[len(c.pending)-1]
		c.pending = c.pending[:len(c.pending)-1]
		equal = c.compare(next.a, next.b)
	}
	return equal
}

func (c *comparison) later(a, b Value) { c.pending = append(c.pending, pair{a, b}) }

func (c *comparison) boxes(a, b Iface) bool {
	if a.T == b.T && a.T != 0 {
		c.later(c.Unbox(a), c.Unbox(b))
	}
	return a.T == b.T
}

// isNew also ends cycles.
func (c *comparison) isNew(t *Type, a, b Ptr) bool {
	key := pair{Value{Type: t, At: a}, Value{Type: t, At: b}}
	known := c.seen[key]
	c.seen[key] = true
	return a != b && !known
}

// elements come off the stack in order, so that nothing after the first difference is read.
func (c *comparison) elements(t *Type, a, b Ptr, n int) {
	for i := n - 1; i >= 0; i-- {
		c.later(c.Element(t, a, i), c.Element(t, b, i))
	}
}

func (c *comparison) compare(a, b Value) bool {
	m := c.Machine
	switch a.Kind {
	case reflect.Struct:
		for i := len(a.Fields) - 1; i >= 0; i-- {
			c.later(m.Field(a, i), m.Field(b, i))
		}
	case reflect.Array:
		c.elements(a.Type, a.At, b.At, int(a.Length))
	case reflect.Interface:
		return c.boxes(machine.Load[Iface](m, a.At, c.site), machine.Load[Iface](m, b.At, c.site))
	case reflect.Slice:
		x, y := machine.Load[Slice](m, a.At, c.site), machine.Load[Slice](m, b.At, c.site)
		if (x.P == 0) != (y.P == 0) || x.N != y.N {
			return false
		}
		if x.P != y.P && c.isNew(a.Type, a.At, b.At) {
			c.elements(a.Type, x.P, y.P, x.N)
		}
	case reflect.Func:
		return machine.Load[Ptr](m, a.At, c.site) == 0 && machine.Load[Ptr](m, b.At, c.site) == 0
	case reflect.Pointer, reflect.Map:
		x, y := machine.Load[Ptr](m, a.At, c.site), machine.Load[Ptr](m, b.At, c.site)
		if x < machine.Empty || y < machine.Empty { // nil, or a reflect.Type
			return x == y
		}
		if a.Kind == reflect.Map {
			return machine.Load[int](m, x, c.site) == machine.Load[int](m, y, c.site) && (!c.isNew(a.Type, x, y) || c.entries(a.Type, x, y))
		}
		if c.isNew(a.Type, x, y) {
			c.later(m.Element(a.Type, x, 0), m.Element(a.Type, y, 0))
		}
	default:
		return m.Equal(a.ID, m.View(a, c.site), m.View(b, c.site), 0)
	}
	return true
}

func (c *comparison) entries(t *Type, a, b Ptr) bool {
	for _, entry := range c.MapEntries(a, c.site) {
		other := Value{Type: entry.Value.Type, At: New(c.Machine, Ptr(t.Elem), 1)}
		if !MapGet(c.Machine, Ptr(t.ID), b, entry.Key.At, other.At) {
			return false
		}
		c.later(entry.Value, other)
	}
	return true
}
