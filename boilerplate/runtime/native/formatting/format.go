package formatting

import (
	"go2pins/program"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"
)

// largestNumber bounds a width or a precision.
const largestNumber = 1e6

// formatReader works through a format string.
type formatReader struct {
	*printer
	rest string
	all  []Iface
	next int
	// indexed says that the last thing read was an [index]; reordered, that this directive has one.
	indexed, reordered, badIndex bool
}

// Sprintf is also Errorf, with wraps. It lists the arguments of %w.
func Sprintf(m *Machine, protocol Iface, format Str, list Slice, wraps bool) (Str, Slice, Slice) {
	p := newPrinter(m, protocol)
	r := formatReader{printer: p, rest: m.String(format), all: p.arguments(list)}
	var wrapped []int
	for r.rest != "" {
		r.indexed = false
		literal, rest, found := strings.Cut(r.rest, "%")
		if p.write(literal); !found {
			break
		}
		r.rest, r.badIndex = rest, false
		d, ok := r.directive()
		switch {
		case !ok:
			p.write("%!(NOVERB)")
		case d.verb == '%':
			p.write("%")
		case r.badIndex:
			p.write("%!", string(d.verb), "(BADINDEX)")
		case r.next >= len(r.all):
			p.write("%!", string(d.verb), "(MISSING)")
		default:
			argument := r.all[r.next]
			if d.verb == 'w' {
				if wrapped = append(wrapped, r.next); wraps && argument.T != 0 && p.offers(m.Types[argument.T], callError) {
					d.verb = 'v'
				}
			}
			p.argument(argument, d)
			r.next++
		}
	}
	if !r.reordered && r.next < len(r.all) {
		r.extras()
	}
	if r.reordered {
		slices.Sort(wrapped)
	}
	text, pieces := p.finish()
	return text, pieces, newSlice(m, program.IntType, wrapped)
}

func (r *formatReader) extras() {
	separator := "%!(EXTRA "
	for _, argument := range r.all[r.next:] {
		if r.write(separator); argument.T != 0 {
			r.write(r.Types[argument.T].Text, "=")
		}
		r.argument(argument, directive{verb: 'v'})
		separator = ", "
	}
	r.write(")")
}

func (r *formatReader) skip(prefix string) (found bool) {
	r.rest, found = strings.CutPrefix(r.rest, prefix)
	return found
}

func (r *formatReader) directive() (d directive, ok bool) {
	for ; r.rest != "" && strings.IndexByte(flagLetters, r.rest[0]) >= 0; r.rest = r.rest[1:] {
		d.flags |= 1 << strings.IndexByte(flagLetters, r.rest[0])
	}
	r.index()
	if r.skip("*") {
		if d.width, ok = r.numberArgument(); ok {
			d.flags |= hasWidth
		} else {
			r.write("%!(BADWIDTH)")
		}
		if d.width < 0 {
			d.width, d.flags = -d.width, d.flags&^flagZero|flagMinus
		}
	} else if d.width, r.rest, ok = number(r.rest); ok {
		d.flags |= hasWidth
		r.badIndex = r.badIndex || r.indexed
	}
	if len(r.rest) > 1 && r.skip(".") {
		r.precision(&d)
	}
	if !r.indexed {
		r.index()
	}
	verb, size := utf8.DecodeRuneInString(r.rest)
	d.verb, r.rest = verb, r.rest[size:]
	return d, size > 0
}

func (r *formatReader) precision(d *directive) {
	r.badIndex = r.badIndex || r.indexed
	r.index()
	if !r.skip("*") {
		d.precision, r.rest, _ = number(r.rest)
		d.flags |= hasPrecision
	} else if n, ok := r.numberArgument(); ok && n >= 0 {
		d.precision, d.flags = n, d.flags|hasPrecision
	} else {
		r.write("%!(BADPREC)")
	}
}

func (r *formatReader) index() {
	if r.indexed = false; !strings.HasPrefix(r.rest, "[") {
		return
	}
	r.reordered = true
	inside, rest, closed := strings.Cut(r.rest[1:], "]")
	if !closed || len(r.rest) < 3 {
		r.rest, r.badIndex = r.rest[1:], true
		return
	}
	n, extra, ok := number(inside)
	r.rest, r.indexed = rest, ok && extra == ""
	if r.indexed && 1 <= n && n <= len(r.all) {
		r.next = n - 1
	} else {
		r.badIndex = true
	}
}

// number reads leading digits. Too many of them swallow the rest, as they do in fmt.
func number(text string) (n int, rest string, ok bool) {
	for ; text != "" && '0' <= text[0] && text[0] <= '9'; text = text[1:] {
		if n > largestNumber {
			return 0, "", false
		}
		n, ok = 10*n+int(text[0]-'0'), true
	}
	return n, text, ok
}

func (r *formatReader) numberArgument() (n int, ok bool) {
	if r.indexed = false; r.next >= len(r.all) {
		return 0, false
	}
	argument := r.all[r.next]
	r.next++
	t := r.Types[argument.T]
	if t.Kind < reflect.Int || t.Kind > reflect.Uintptr {
		return 0, false
	}
	value := reflect.ValueOf(r.Scalar(t, r.At(argument.P)))
	if value.CanUint() && value.Uint() <= largestNumber {
		return int(value.Uint()), true
	} else if value.CanInt() && -largestNumber <= value.Int() && value.Int() <= largestNumber {
		return int(value.Int()), true
	}
	return 0, false
}
