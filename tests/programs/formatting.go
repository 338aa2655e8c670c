package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"sort"
	"strconv"
	"strings"
)

type color int

func (c color) String() string { return [...]string{"red", "green"}[c] }

type inner struct{ Shade color }

type point struct {
	X, Y   int
	hidden color
	Shown  color
	inner
	Any   any
	Next  *point
	Bytes []byte
}

type counter struct{ n int }

func (c *counter) String() string { c.n++; return strconv.Itoa(c.n) }

type custom struct{}

func (custom) Format(s fmt.State, verb rune) { io.WriteString(s, fmt.FormatString(s, verb)) }

type source struct{}

func (source) GoString() string { return "source()" }

type failure struct{ code int }

func (f *failure) Error() string { return fmt.Sprint("failure ", f.code) }

type name string

func verbs() {
	values := []any{
		nil, true, -3, uint8(7), 2.5, float32(1e21), 1 + 2i, "a\tb", name("n"), []byte("hi"), [2]byte{1, 2}, []int(nil),
		[]any{1, nil, "x"}, color(1), color(5), []color{0, 1}, map[string]int{"b": 1, "a": 2}, map[color][]int{1: {2}, 0: nil},
		map[int]int(nil), point{X: 1, Shown: 1, Any: color(0)}, &point{Bytes: []byte{1}}, (*point)(nil), (*failure)(nil),
		&failure{3}, custom{}, []source{{}}, struct{}{}, (func())(nil), []error{nil},
	}
	for _, format := range strings.Fields("%v %+v %#v %T %d %s %q %x %#X %6.2f %-6v| %06d %.1s %t %c %U %e %w") {
		for _, value := range values {
			fmt.Printf(format+"\n", value)
		}
	}
	for _, format := range []string{"%", "%d", "%[2]d %[1]d", "%[5]d", "%*d", "%-*d|", "%.*f", "%[2]*[1]d", "%d %d %d", "%[x]d", "%%", "%.d", "%[1]2d", "%!"} {
		fmt.Printf(format, 4, 2)
		fmt.Println()
	}
}

func main() {
	verbs()
	c := &counter{}
	fmt.Println(c, c, &struct{ C *counter }{c}, fmt.Sprint("a", 1, 2, "b", "c", nil), string(fmt.Appendf(nil, "%03d", 5)))

	wrapped := fmt.Errorf("outer: %w", &failure{7})
	both := fmt.Errorf("%w and %w", io.EOF, errors.Join(wrapped, nil))
	var found *failure
	var timeout interface{ Timeout() bool }
	fmt.Println(both, errors.Is(both, io.EOF), errors.As(both, &found), found.code, errors.As(both, &timeout))
	fmt.Printf("%T %T %T\n", wrapped, both, errors.Unwrap(wrapped))

	words := strings.Split("pear fig apple", " ")
	sort.Slice(words, func(i, j int) bool { return len(words[i]) < len(words[j]) })
	lengths := maps.Clone(map[string]int{"z": 1, "y": 2})
	var text strings.Builder
	fmt.Fprintln(&text, words, slices.Sorted(maps.Keys(lengths)), strings.Join(slices.Insert(words, 1, "kiwi"), "+"))
	text.WriteString(strings.NewReplacer("a", "b").Replace(strings.Repeat("ab", 3)))
	for lines := bufio.NewScanner(bytes.NewBufferString(text.String())); lines.Scan(); {
		fmt.Printf("%s %d\n", bytes.ToUpper(lines.Bytes()), bytes.LastIndex(lines.Bytes(), []byte("bb")))
	}
	fmt.Println(strconv.Atoi("12x"))
	fmt.Println(strconv.ParseFloat("1.5e3", 64))
}
