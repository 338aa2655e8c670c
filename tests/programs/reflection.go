package main

import (
	"encoding/json"
	"fmt"
	"reflect"
	"sort"
	"strings"
)

type level int

func (l level) MarshalText() ([]byte, error)  { return []byte(strings.Repeat("!", int(l))), nil }
func (l *level) UnmarshalText(b []byte) error { *l = level(len(b)); return nil }
func (l level) Add(more ...int8) (sum int, count string) {
	for _, n := range more {
		sum += int(n)
	}
	return sum + int(l), fmt.Sprint(len(more))
}

type base struct {
	ID int16 `json:"id,string" other:"x"`
}

type node struct {
	base
	Name     string           `json:"name"`
	Level    level            `json:"level,omitempty"`
	Children []*node          `json:"children,omitempty"`
	ByName   map[string]*base `json:",omitempty"`
	Extra    any
	Raw      []byte
	Ratio    float32
	secret   int
}

func try(f func()) {
	defer func() { fmt.Println(recover()) }()
	f()
}

func encoding() {
	tree := node{base: base{-7}, Name: "<root>", Level: 2, Children: []*node{{Raw: []byte("raw"), Ratio: 0.1}},
		ByName: map[string]*base{"b": {2}, "a": nil}, Extra: map[string]any{"list": []any{1.5, true, nil}}}
	text, err := json.MarshalIndent(tree, "", " ")
	fmt.Println(string(text), err)
	var back node
	fmt.Println(json.Unmarshal(text, &back), reflect.DeepEqual(tree, back))
	back.Children[0].secret++
	fmt.Println(reflect.DeepEqual(tree, back), json.Unmarshal([]byte(`{"name": 3}`), &back))
	fmt.Println(json.Marshal(make(chan int)))
}

func values() {
	var n node
	v := reflect.ValueOf(&n).Elem()
	for _, f := range reflect.VisibleFields(v.Type()) {
		field := v.FieldByIndex(f.Index)
		fmt.Println(f.Name, f.Type, f.Type.Kind(), f.Index, f.Offset, f.Tag.Get("other"), field.CanSet(), field.IsZero(), field)
	}
	v.FieldByName("ID").SetInt(-300)
	v.FieldByName("Level").Set(reflect.ValueOf(3.9).Convert(reflect.TypeFor[level]()))
	v.FieldByName("Raw").Set(reflect.Append(reflect.ValueOf("ab").Convert(reflect.TypeOf(n.Raw)), reflect.ValueOf(byte('c'))))
	v.FieldByName("Extra").Set(v.FieldByName("Raw").Slice(1, 3))
	fmt.Printf("%+v\n", n)
	try(func() { v.FieldByName("secret").SetInt(1) })
	try(func() { v.FieldByName("Name").Int() })
	try(func() { v.Set(reflect.ValueOf(1)) })
	try(func() { reflect.ValueOf(n).Field(1).SetString("") })

	counts := reflect.MakeMap(reflect.TypeFor[map[string]int]())
	for i, key := range []string{"x", "y", "z"} {
		counts.SetMapIndex(reflect.ValueOf(key), reflect.ValueOf(i))
	}
	counts.SetMapIndex(reflect.ValueOf("y"), reflect.Value{})
	keys := counts.MapKeys()
	sort.Slice(keys, func(i, j int) bool { return keys[i].String() < keys[j].String() })
	fmt.Println(counts, counts.Len(), keys[0], counts.MapIndex(keys[1]), counts.MapIndex(reflect.ValueOf("y")).IsValid())

	a, b := &node{}, &node{}
	a.Extra, b.Extra = a, b
	fmt.Println(reflect.DeepEqual(a, b), reflect.DeepEqual([]int{}, []int(nil)), reflect.DeepEqual(v.Type(), counts.Type()))
}

func calls() {
	t := reflect.TypeOf(level(0))
	fmt.Println(t.NumMethod(), t.Method(1).Name, reflect.PointerTo(t).NumMethod(), t.Implements(reflect.TypeFor[error]()))
	add := reflect.ValueOf(level(1)).MethodByName("Add")
	results := add.Call([]reflect.Value{reflect.ValueOf(int8(2)), reflect.ValueOf(int8(3))})
	fmt.Println(add.Type(), results[0], results[1])
	fmt.Println(add.Interface().(func(...int8) (int, string))(9))

	fmt.Println(t.Method(0).Type, t.Method(0).Func.Interface().(func(level, ...int8) (int, string)) != nil)
	fmt.Println(t.Method(0).Func.Call([]reflect.Value{reflect.ValueOf(level(4)), reflect.ValueOf(int8(1))})[0])

	var swap func(string, any) (any, string)
	reflect.ValueOf(&swap).Elem().Set(reflect.MakeFunc(reflect.TypeOf(swap), func(in []reflect.Value) []reflect.Value {
		done := make(chan bool)
		go close(done)
		<-done
		return []reflect.Value{in[1], in[0]}
	}))
	fmt.Println(swap("one", 2))
	try(func() { reflect.ValueOf(swap).Call(nil) })
}

func channels() {
	c := reflect.MakeChan(reflect.TypeFor[chan node](), 1)
	fmt.Println(c.TrySend(reflect.ValueOf(node{Name: "sent"})), c.TrySend(reflect.ValueOf(node{})), c.Len())
	fmt.Println(c.Recv())
	send := reflect.SelectCase{Dir: reflect.SelectSend, Chan: c, Send: reflect.ValueOf(node{Ratio: 2})}
	for range 2 {
		fmt.Println(reflect.Select([]reflect.SelectCase{{Dir: reflect.SelectDefault}, send}))
	}
	c.Close()
	fmt.Println(c.TryRecv())
	fmt.Println(c.TryRecv())
}

func main() {
	channels()
	encoding()
	values()
	calls()
}
