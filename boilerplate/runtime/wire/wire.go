// Package wire has the messages that a model's program exchanges with go2pins, one line of JSON each.
package wire

import (
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"strings"
)

// Reader decodes strictly: whatever is missing, unknown or of another type is an error.
type Reader struct{ in *json.Decoder }

func NewReader(in io.Reader) Reader { return Reader{json.NewDecoder(in)} }

// Read takes a pointer to one of this package's types.
func (r Reader) Read(message any) error {
	var raw json.RawMessage
	if err := r.in.Decode(&raw); err != nil {
		return err
	}
	var loose any
	if err := json.Unmarshal(raw, &loose); err != nil {
		return err
	}
	t := reflect.TypeOf(message).Elem()
	if err := check(loose, t, t.Name()); err != nil {
		return err
	}
	return json.Unmarshal(raw, message)
}

type enumeration interface{ isKnown() bool }

// check leaves the types of numbers, strings and Booleans to package json.
func check(value any, t reflect.Type, path string) error {
	if t.Kind() == reflect.Pointer {
		if t = t.Elem(); value == nil {
			return nil
		}
	}
	switch value := value.(type) {
	case nil:
		return fmt.Errorf("%s is null", path)
	case string:
		if t.Implements(reflect.TypeFor[enumeration]()) && !reflect.ValueOf(value).Convert(t).Interface().(enumeration).isKnown() {
			return fmt.Errorf("%s: %q is no %s", path, value, t.Name())
		}
	case []any:
		for i := 0; i < len(value) && t.Kind() == reflect.Slice; i++ {
			if err := check(value[i], t.Elem(), path+"[]"); err != nil {
				return err
			}
		}
	case map[string]any:
		return checkMembers(value, t, path)
	}
	return nil
}

func checkMembers(members map[string]any, t reflect.Type, path string) error {
	types := map[string]reflect.Type{}
	for i := 0; t.Kind() == reflect.Struct && i < t.NumField(); i++ {
		name, _, isOptional := strings.Cut(t.Field(i).Tag.Get("json"), ",")
		if _, ok := members[name]; !ok && !isOptional {
			return fmt.Errorf("%s.%s is missing", path, name)
		}
		types[name] = t.Field(i).Type
	}
	for name, member := range members {
		if t.Kind() == reflect.Map {
			types[name] = t.Elem()
		} else if types[name] == nil {
			return fmt.Errorf("%s.%s is unknown", path, name)
		}
		if err := check(member, types[name], path+"."+name); err != nil {
			return err
		}
	}
	return nil
}

// Write replaces the message's nil lists by empty ones, since null is no list.
func Write(out io.Writer, message Message) error {
	fillLists(reflect.ValueOf(&message))
	return json.NewEncoder(out).Encode(message)
}

func fillLists(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		fillLists(v.Elem())
	case reflect.Struct:
		for i := range v.NumField() {
			fillLists(v.Field(i))
		}
	case reflect.Slice:
		if v.IsNil() {
			v.Set(reflect.MakeSlice(v.Type(), 0, 0))
		}
		for i := range v.Len() {
			fillLists(v.Index(i))
		}
	}
}
