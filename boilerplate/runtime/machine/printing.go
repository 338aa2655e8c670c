package machine

import (
	"fmt"
	"reflect"
	"runtime"
	"strconv"
	"strings"
	"unsafe"
)

// Scalar returns a number, Boolean or string in native memory as a value of its predeclared type, or nil.
func (m *Machine) Scalar(t *Type, at unsafe.Pointer) any {
	if t.Kind == reflect.String {
		return m.CopyString(*(*Str)(at))
	}
	if native := scalarTypes[t.Kind]; native != nil {
		value := reflect.New(native)
		copy(Bytes(value.UnsafePointer(), t.Size), Bytes(at, t.Size))
		return value.Elem().Interface()
	}
	return nil
}

var scalarTypes = func() (byKind [reflect.UnsafePointer + 1]reflect.Type) {
	for _, zero := range []any{false, 0, int8(0), int16(0), int32(0), int64(0), uint(0), uint8(0), uint16(0), uint32(0),
		uint64(0), uintptr(0), float32(0), float64(0), complex64(0), complex128(0)} {
		byKind[reflect.TypeOf(zero).Kind()] = reflect.TypeOf(zero)
	}
	return byKind
}()

// BuiltinText is how the built-in print shows a value.
func (m *Machine) BuiltinText(t *Type, at unsafe.Pointer) string {
	address := func(offset int) string { return fmt.Sprintf("%#x", m.Address(*(*Ptr)(unsafe.Add(at, offset)))) }
	switch v := m.Scalar(t, at).(type) {
	case float32:
		return floatText(float64(v), 32)
	case float64:
		return floatText(v, 64)
	case complex64:
		return complexText(complex128(v), 64)
	case complex128:
		return complexText(v, 128)
	case nil:
	default:
		return fmt.Sprint(v)
	}
	switch t.Kind {
	case reflect.Slice:
		return fmt.Sprintf("[%d/%d]%s", (*Slice)(at).N, (*Slice)(at).C, address(0))
	case reflect.Interface:
		return fmt.Sprintf("(%#x,%s)", (*Iface)(at).T, address(8))
	}
	return address(0)
}

// Before Go 1.26, print wrote every float as +1.000000e+000.
var fixedFloats = strings.HasPrefix(runtime.Version(), "go1.25")

func floatText(f float64, bits int) string {
	mantissa, exponent, finite := strings.Cut(fmt.Sprintf("%+e", f), "e")
	if !fixedFloats || !finite {
		return strconv.FormatFloat(f, 'g', -1, bits)
	}
	power, _ := strconv.Atoi(exponent)
	return fmt.Sprintf("%se%+04d", mantissa, power)
}

func complexText(c complex128, bits int) string {
	if fixedFloats {
		return "(" + floatText(real(c), 64) + floatText(imag(c), 64) + "i)"
	}
	return strconv.FormatComplex(c, 'g', -1, bits)
}

// PrintValue is the built-in print for one argument.
func (m *Machine) PrintValue(t TypeID, at unsafe.Pointer, suffix string) {
	if m.Stderr != nil {
		m.Output(2, m.BuiltinText(m.Types[t], at)+suffix)
	}
}

func (m *Machine) PrintNewline() { m.Output(2, "\n") }

// PanicText is how Go shows the value of a panic that is neither an error nor a Stringer.
func PanicText(m *Machine, value Iface) Str {
	t := m.Types[value.T]
	if t.IsReference() || m.Scalar(t, m.At(value.P)) == nil {
		return m.NewString(fmt.Sprintf("(%s) %#x", t.Text, m.Address(value.P)))
	}
	text := m.BuiltinText(t, m.At(value.P))
	if t.Package != "" && t.Kind == reflect.String {
		text = t.Text + `("` + text + `")`
	} else if t.Package != "" {
		text = t.Text + "(" + text + ")"
	}
	return m.NewString(text)
}

// Output writes to standard output (1) or standard error (2).
func (m *Machine) Output(descriptor int, text string) {
	out := m.Stdout
	if descriptor == 2 {
		out = m.Stderr
	}
	if out != nil && !m.inAtom {
		out.Write([]byte(text))
	}
}
