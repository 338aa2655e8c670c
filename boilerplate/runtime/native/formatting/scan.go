package formatting

import (
	"fmt"
	"reflect"
	"unsafe"
)

// Scan is Sscan, Sscanln or Sscanf, as how is ' ', '\n' or '%'. It fills only numbers, Booleans and strings.
func Scan(m *Machine, how byte, text, format Str, list Slice) (n int, problem Str) {
	p := printer{Machine: m, site: m.UserSite()}
	var targets []Value
	var natives []any
	for _, pointer := range p.arguments(list) {
		t := m.Types[pointer.T]
		target := Value{Type: m.Types[t.Elem], At: pointer.P}
		zero := m.Scalar(target.Type, unsafe.Pointer(new(Slice)))
		if t.Kind != reflect.Pointer || zero == nil || p.hasMethod(t, "Scan") {
			m.Unsupported("scanning into a "+t.Text, 0)
		}
		targets, natives = append(targets, target), append(natives, reflect.New(reflect.TypeOf(zero)).Interface())
	}
	var err error
	switch how {
	case ' ':
		n, err = fmt.Sscan(m.String(text), natives...)
	case '\n':
		n, err = fmt.Sscanln(m.String(text), natives...)
	default:
		n, err = fmt.Sscanf(m.String(text), m.String(format), natives...)
	}
	for i, native := range natives[:n] {
		from := reflect.ValueOf(native).UnsafePointer()
		if word, ok := native.(*string); ok {
			copied := m.NewString(*word)
			from = unsafe.Pointer(&copied)
		}
		m.Put(targets[i], from, p.site)
	}
	if err != nil {
		problem = m.NewString(err.Error())
	}
	return n, problem
}

func (p *printer) hasMethod(t *Type, name string) bool {
	for _, method := range t.Methods {
		if p.Selectors[method.Selector].Name == name {
			return true
		}
	}
	return false
}
