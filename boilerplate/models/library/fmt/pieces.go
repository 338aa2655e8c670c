package fmt

import "unsafe"

const native = "a primitive runs only inside a model"

type State interface {
	Write(b []byte) (n int, err error)
	Width() (wid int, ok bool)
	Precision() (prec int, ok bool)
	Flag(c int) bool
}

type Formatter interface{ Format(f State, verb rune) }
type GoStringer interface{ GoString() string }
type Stringer interface{ String() string }

// protocol shows the native half the types that it needs.
type protocol struct {
	format   Formatter
	goString GoStringer
	err      error
	str      Stringer
	piece    piece
}

// piece is a method to call or a value to print, and the text that follows. Package formatting has the same struct.
type piece struct {
	step             int
	verb             rune
	flags            uint32
	width, precision int
	value            any
	_                unsafe.Pointer
	_                [2]uint64
	after            string
}

const (
	callFormat = iota
	callGoString
	callError
	callString
)

//go2pins:native native/formatting.Sprint nogo
//go2pins:reflects
func layOut(protocol any, a []any, line bool) (string, []piece) { panic(native) }

//go2pins:native native/formatting.Sprintf nogo
//go2pins:reflects
func layOutFormat(protocol any, format string, a []any, wraps bool) (text string, pieces []piece, wrapped []int) {
	panic(native)
}

//go2pins:native native/formatting.Resume nogo
func resume(protocol any, p *piece) (string, []piece) { panic(native) }

//go2pins:native native/formatting.Result nogo
func result(p *piece, text string) string { panic(native) }

//go2pins:native native/formatting.IsNilPointer nogo
func isNilPointer(value any) bool { panic(native) }

func complete(text string, pieces []piece) string {
	if pieces == nil {
		return text
	}
	out := &pp{text: []byte(text)}
	for i := range pieces {
		if out.piece = &pieces[i]; out.piece.step <= callString {
			out.call()
		} else {
			out.add(complete(resume((*protocol)(nil), out.piece)))
		}
		out.add(out.piece.after)
	}
	return string(out.text)
}

// pp is the State that a Format method gets.
type pp struct {
	piece *piece
	text  []byte
}

func (out *pp) add(text string) { out.text = append(out.text, text...) }

func (out *pp) call() {
	defer out.catch()
	var text string
	switch p := out.piece; p.step {
	case callFormat:
		p.value.(Formatter).Format(out, p.verb)
		return
	case callGoString:
		text = p.value.(GoStringer).GoString()
	case callError:
		text = p.value.(error).Error()
	default:
		text = p.value.(Stringer).String()
	}
	out.add(result(out.piece, text))
}

func (out *pp) catch() {
	if problem := recover(); problem != nil {
		out.add(excuse(out.piece, problem))
	}
}

func excuse(p *piece, problem any) string {
	if isNilPointer(p.value) {
		return "<nil>"
	}
	method := [...]string{"Format", "GoString", "Error", "String"}[p.step]
	return "%!" + string(p.verb) + "(PANIC=" + method + " method: " + Sprint(problem) + ")"
}

func (out *pp) Write(b []byte) (int, error) {
	out.text = append(out.text, b...)
	return len(b), nil
}

func (out *pp) WriteString(s string) (int, error) {
	out.add(s)
	return len(s), nil
}

// flagLetters are the lowest bits of a piece's flags. The two after them say whether there is a width and a precision.
const flagLetters = "+-# 0"

func (out *pp) Width() (int, bool)     { return out.piece.width, out.piece.flags&32 != 0 }
func (out *pp) Precision() (int, bool) { return out.piece.precision, out.piece.flags&64 != 0 }

func (out *pp) Flag(c int) bool {
	for i, letter := range flagLetters {
		if int(letter) == c {
			return out.piece.flags&(1<<i) != 0
		}
	}
	return false
}
