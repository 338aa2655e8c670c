// Package formatting is the native half of the model of fmt. It walks the model's memory and hands numbers and
// strings to the real fmt.
//
// It cannot call the program's methods, which may block. So it returns the text up to the first such call, and the rest
// as pieces that the model works through. Nothing after a call is read before it, since the call may change or
// synchronise that.
package formatting

import (
	"fmt"
	"go2pins/machine"
	"go2pins/program"
	"reflect"
	"strconv"
	"unsafe"
)

// directive is a verb with its flags.
type directive struct {
	verb             rune
	flags            uint32
	width, precision int
}

const (
	flagPlus = 1 << iota
	flagMinus
	flagSharp
	flagSpace
	flagZero
	hasWidth
	hasPrecision
	// inComplaint is set inside %!verb(…), where no methods are called.
	inComplaint
)

const flagLetters = "+-# 0"

func (d directive) has(flag uint32) bool { return d.flags&flag != 0 }
func (d directive) isGoSyntax() bool     { return d.verb == 'v' && d.has(flagSharp) }

func (d directive) with(verb rune, without uint32) directive {
	d.verb, d.flags = verb, d.flags&^without
	return d
}

func (d directive) format(value any) string {
	text := []byte{'%'}
	for i := range len(flagLetters) {
		if d.has(1 << i) {
			text = append(text, flagLetters[i])
		}
	}
	if d.has(hasWidth) && d.width > 0 {
		text = strconv.AppendInt(text, int64(d.width), 10)
	}
	if d.has(hasPrecision) {
		text = strconv.AppendInt(append(text, '.'), int64(d.precision), 10)
	}
	// The index keeps a verb that looks like a flag or a digit from being read as one.
	return fmt.Sprintf(string(text)+"[1]"+string(d.verb), value)
}

// The steps of a piece. Those that call a method are in the order of the fields of the model's protocol.
const (
	callFormat = iota
	callGoString
	callError
	callString
	printArgument
	printPart
)

// piece is the model's type of that name.
type piece struct {
	step int
	directive
	value  Iface
	at     Ptr
	typ    TypeID
	hidden bool
	site   machine.SiteID
	after  Str
}

type printer struct {
	*Machine
	// protocol lists the interfaces whose methods fmt calls, and then the type of a piece.
	protocol []program.Field
	site     machine.SiteID
	depth    int
	text     []byte
	pieces   []piece
	// starts says where in text each piece belongs.
	starts []int
}

func newPrinter(m *Machine, protocol Iface) *printer {
	return &printer{Machine: m, protocol: m.Types[m.Types[protocol.T].Elem].Fields, site: m.UserSite()}
}

func (p *printer) write(texts ...string) {
	for _, text := range texts {
		p.text = append(p.text, text...)
	}
}

func (p *printer) postpone(later piece) {
	later.site = p.site
	p.pieces, p.starts = append(p.pieces, later), append(p.starts, len(p.text))
}

func (p *printer) finish() (Str, Slice) {
	end := len(p.text)
	for i := len(p.pieces) - 1; i >= 0; i-- {
		p.pieces[i].after = p.NewString(string(p.text[p.starts[i]:end]))
		end = p.starts[i]
	}
	return p.NewString(string(p.text[:end])), newSlice(p.Machine, p.protocol[len(p.protocol)-1].Type, p.pieces)
}

func newSlice[T any](m *Machine, elem TypeID, values []T) Slice {
	if len(values) == 0 {
		return Slice{}
	}
	at := m.New(program.ValueClass(elem), uint64(len(values))*m.Types[elem].Size)
	copy(unsafe.Slice((*T)(m.At(at)), len(values)), values)
	return Slice{P: at, N: len(values), C: len(values)}
}

func (p *printer) arguments(list Slice) []Iface {
	all := make([]Iface, list.N)
	for i := range all {
		all[i] = machine.Load[Iface](p.Machine, list.P+Ptr(16*i), p.site)
	}
	return all
}

// Sprint is also Sprintln, with line.
func Sprint(m *Machine, protocol Iface, list Slice, line bool) (Str, Slice) {
	p := newPrinter(m, protocol)
	wasString := false
	for i, argument := range p.arguments(list) {
		isString := m.Types[argument.T].Kind == reflect.String
		if i > 0 && (line || !isString && !wasString) {
			p.write(" ")
		}
		p.argument(argument, directive{verb: 'v'})
		wasString = isString
	}
	if line {
		p.write("\n")
	}
	return p.finish()
}

// Resume prints a piece that calls no method itself.
func Resume(m *Machine, protocol Iface, at Ptr) (Str, Slice) {
	p, later := newPrinter(m, protocol), *(*piece)(m.At(at))
	if p.site = later.site; later.step == printArgument {
		p.argument(later.value, later.directive)
	} else {
		p.part(Value{Type: m.Types[later.typ], At: later.at}, later.directive, later.hidden)
	}
	return p.finish()
}

// Result formats what the method of a piece returned.
func Result(m *Machine, at Ptr, text Str) Str {
	call := (*piece)(m.At(at))
	if call.step == callGoString {
		return m.NewString(call.with('s', 0).format(m.String(text)))
	}
	return m.NewString(call.format(m.String(text)))
}

// IsNilPointer tells a method's panic that fmt prints as <nil>.
func IsNilPointer(m *Machine, value Iface) bool {
	return m.Types[value.T].Kind == reflect.Pointer && value.P == 0
}
