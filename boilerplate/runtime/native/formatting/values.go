package formatting

import (
	"cmp"
	"go2pins/machine"
	"go2pins/native/reflection"
	"go2pins/program"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

const deepest = 10000

func (p *printer) argument(boxed Iface, d directive) {
	t := p.Types[boxed.T]
	switch {
	case boxed.T == 0:
		p.write(d.format(nil))
	case d.verb == 'T':
		p.write(d.with('s', 0).format(p.TextOf(t)))
	case len(p.pieces) > 0:
		p.postpone(piece{step: printArgument, directive: d, value: boxed})
	case d.verb == 'p':
		p.pointer(p.Unbox(boxed), d)
	case t.Name == "" && t.Kind == reflect.Slice && t.Elem == program.ByteType:
		p.bytes(p.Unbox(boxed), d)
	case d.verb == 'w':
		p.complain(p.Unbox(boxed), d)
	case t.IsReflectValue():
		if v, hidden := reflection.Open(p.Machine, boxed.P); v.ID == 0 {
			p.write("<invalid reflect.Value>")
		} else {
			p.whole(v, d, hidden)
		}
	default:
		p.whole(p.Unbox(boxed), d, false)
	}
}

// whole prints a value at the top, where a pointer to a composite value is followed.
func (p *printer) whole(v Value, d directive, hidden bool) {
	if !hidden && p.callsMethod(v, d) {
		return
	}
	if v.Kind == reflect.Pointer {
		elem, target := p.Types[v.Elem], machine.Load[Ptr](p.Machine, v.At, p.site)
		if target != 0 && slices.Contains([]reflect.Kind{reflect.Array, reflect.Slice, reflect.Struct, reflect.Map}, elem.Kind) {
			p.write("&")
			p.part(Value{Type: elem, At: target}, d, hidden)
			return
		}
	}
	p.contents(v, d, hidden)
}

// part prints a value inside another. It is hidden if it was reached through an unexported field.
func (p *printer) part(v Value, d directive, hidden bool) {
	if len(p.pieces) > 0 {
		p.postpone(piece{step: printPart, directive: d, at: v.At, typ: v.ID, hidden: hidden})
	} else if hidden || !p.callsMethod(v, d) {
		p.contents(v, d, hidden)
	}
}

func (p *printer) offers(t *Type, step int) bool {
	return (len(t.Methods) > 0 || !t.Live) && p.MissingMethod(t, p.Types[p.protocol[step].Type]) == ""
}

func (p *printer) callsMethod(v Value, d directive) bool {
	if d.has(inComplaint) || v.Kind == reflect.Interface {
		return false
	}
	steps := []int{callFormat}
	if d.isGoSyntax() {
		steps = append(steps, callGoString)
	} else if strings.ContainsRune("vsxXq", d.verb) {
		steps = append(steps, callError, callString)
	}
	for _, step := range steps {
		if p.offers(v.Type, step) {
			p.postpone(piece{step: step, directive: d, value: p.Box(v.ID, p.View(v, p.site))})
			return true
		}
	}
	return false
}

func (p *printer) contents(v Value, d directive, hidden bool) {
	if p.depth++; p.depth > deepest {
		p.Unsupported("the printing of a value that contains itself", p.site)
	}
	defer func() { p.depth-- }()
	switch v.Kind {
	case reflect.Struct:
		p.structure(v, d, hidden)
	case reflect.Array, reflect.Slice:
		p.sequence(v, d, hidden)
	case reflect.Map:
		p.mapping(v, d, hidden)
	case reflect.Interface:
		if boxed := machine.Load[Iface](p.Machine, v.At, p.site); boxed.T != 0 {
			p.part(p.Unbox(boxed), d, hidden)
		} else if d.isGoSyntax() {
			p.write(v.Text, "(nil)")
		} else {
			p.write("<nil>")
		}
	case reflect.Pointer, reflect.UnsafePointer, reflect.Chan, reflect.Func:
		p.pointer(v, d)
	default:
		text := d.format(p.Scalar(v.Type, p.View(v, p.site)))
		complaint := "%!" + string(d.verb) + "("
		isText := v.Kind == reflect.String && strings.ContainsRune("vsxXq", d.verb)
		if rest, bad := strings.CutPrefix(text, complaint+v.Kind.String()); bad && !isText {
			text = complaint + v.Text + rest
		}
		p.write(text)
	}
}

// list writes n items between brackets, or in Go's syntax.
func (p *printer) list(v Value, d directive, opening, closing string, isNil bool, n int, item func(int)) {
	separator := " "
	if d.isGoSyntax() && isNil {
		p.write(v.Text, "(nil)")
		return
	} else if d.isGoSyntax() {
		opening, separator, closing = v.Text+"{", ", ", "}"
	}
	p.write(opening)
	for i := range n {
		if i > 0 {
			p.write(separator)
		}
		item(i)
	}
	p.write(closing)
}

func (p *printer) structure(v Value, d directive, hidden bool) {
	p.list(v, d, "{", "}", false, len(v.Fields), func(i int) {
		f, field := v.Fields[i], p.Field(v, i)
		if d.verb == 'v' && d.has(flagPlus|flagSharp) {
			p.write(f.Name, ":")
		}
		// The exported fields of an embedded struct are not hidden by its name.
		if f.Package != "" && f.Embedded && field.Kind == reflect.Struct {
			p.structure(field, d, hidden)
		} else {
			p.part(field, d, hidden || f.Package != "")
		}
	})
}

func (p *printer) elements(v Value) Slice {
	if v.Kind == reflect.Array {
		return Slice{P: v.At, N: int(v.Length)}
	}
	return machine.Load[Slice](p.Machine, v.At, p.site)
}

func (p *printer) sequence(v Value, d directive, hidden bool) {
	if p.Types[v.Elem].Kind == reflect.Uint8 && strings.ContainsRune("sqxX", d.verb) {
		p.bytes(v, d)
		return
	}
	s := p.elements(v)
	p.list(v, d, "[", "]", s.P == 0, s.N, func(i int) { p.part(p.Element(v.Type, s.P, i), d, hidden) })
}

func (p *printer) bytes(v Value, d directive) {
	s := p.elements(v)
	bytes := p.ReadNow(s.P, uint64(s.N), p.site)
	if bytes == nil && s.P != 0 {
		bytes = []byte{}
	}
	p.write(d.format(bytes))
}

func (p *printer) mapping(v Value, d directive, hidden bool) {
	target := machine.Load[Ptr](p.Machine, v.At, p.site)
	entries := p.MapEntries(target, p.site)
	slices.SortStableFunc(entries, func(a, b machine.Entry) int { return p.compare(a.Key, b.Key) })
	p.list(v, d, "map[", "]", target == 0, len(entries), func(i int) {
		p.part(entries[i].Key, d, hidden)
		p.write(":")
		p.part(entries[i].Value, d, hidden)
	})
}

// compare is the order in which fmt prints keys.
func (p *printer) compare(a, b Value) (order int) {
	switch a.Kind {
	case reflect.Struct:
		for i := 0; i < len(a.Fields) && order == 0; i++ {
			order = p.compare(p.Field(a, i), p.Field(b, i))
		}
		return order
	case reflect.Array:
		for i := 0; i < int(a.Length) && order == 0; i++ {
			order = p.compare(p.Element(a.Type, a.At, i), p.Element(b.Type, b.At, i))
		}
		return order
	case reflect.Interface:
		x, y := machine.Load[Iface](p.Machine, a.At, 0), machine.Load[Iface](p.Machine, b.At, 0)
		if x.T != y.T || x.T == 0 {
			return cmp.Compare(x.T, y.T)
		}
		return p.compare(p.Unbox(x), p.Unbox(y))
	case reflect.Pointer, reflect.UnsafePointer, reflect.Chan:
		x, y := p.Address(machine.Load[Ptr](p.Machine, a.At, 0)), p.Address(machine.Load[Ptr](p.Machine, b.At, 0))
		machine.OrderAddresses(p.Machine, x, y)
		return cmp.Compare(x, y)
	}
	x, y := reflect.ValueOf(p.Scalar(a.Type, p.At(a.At))), reflect.ValueOf(p.Scalar(b.Type, p.At(b.At)))
	switch {
	case x.CanInt():
		return cmp.Compare(x.Int(), y.Int())
	case x.CanUint():
		return cmp.Compare(x.Uint(), y.Uint())
	case x.CanFloat():
		return cmp.Compare(x.Float(), y.Float())
	case x.CanComplex():
		return cmp.Or(cmp.Compare(real(x.Complex()), real(y.Complex())), cmp.Compare(imag(x.Complex()), imag(y.Complex())))
	case a.Kind == reflect.Bool:
		return cmp.Compare(strconv.FormatBool(x.Bool()), strconv.FormatBool(y.Bool()))
	}
	return cmp.Compare(x.String(), y.String())
}

func (p *printer) pointer(v Value, d directive) {
	if !v.IsReference() && v.Kind != reflect.Slice || !strings.ContainsRune("vpbodxX", d.verb) {
		p.complain(v, d)
		return
	}
	address := p.Address(machine.Load[Ptr](p.Machine, v.At, p.site))
	if address != 0 {
		p.Assume("nothing depends on the digits of a printed address, or on the order of such texts")
	}
	hexadecimal := d.with('x', 0)
	switch {
	case d.isGoSyntax() && address == 0:
		p.write("(", v.Text, ")(nil)")
	case d.isGoSyntax():
		p.write("(", v.Text, ")(", hexadecimal.format(address), ")")
	case d.verb == 'v' && address == 0:
		p.write(d.format(nil))
	case d.verb == 'v' || d.verb == 'p':
		if hexadecimal.flags ^= flagSharp; d.verb == 'v' {
			hexadecimal.flags &^= flagPlus
		}
		p.write(hexadecimal.format(address))
	default:
		p.write(d.format(address))
	}
}

func (p *printer) complain(v Value, d directive) {
	p.write("%!", string(d.verb), "(", v.Text, "=")
	d = d.with('v', flagPlus|flagSharp)
	d.flags |= inComplaint
	p.whole(v, d, false)
	p.write(")")
}
