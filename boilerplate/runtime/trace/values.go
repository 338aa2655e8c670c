package trace

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"time"
	"unsafe"

	"go2pins/machine"
	"go2pins/program"
)

// DescribeGlobal is the value of a package variable, in brief.
func DescribeGlobal(m *machine.Machine, number int) string {
	return brief(m, m.Types[m.Classes[m.Globals[number]].Types[0]], m.At(program.Global(number)), 0)
}

// brief shows a value in a counterexample.
func brief(m *machine.Machine, t *machine.Type, at unsafe.Pointer, depth int) string {
	if t.Package == "time" && t.Name == "Duration" {
		return (*(*time.Duration)(at)).String()
	} else if t.Package == "time" && t.Name == "Time" {
		return instant(at)
	}
	switch v := m.Scalar(t, at).(type) {
	case string:
		if len(v) > 40 {
			v = strings.ToValidUTF8(v[:40], "") + "…"
		}
		return strconv.Quote(v)
	case nil:
	default:
		return fmt.Sprint(v)
	}
	var parts []string
	switch {
	case t.Kind == reflect.Struct && depth < 2 && len(t.Fields) <= 4:
		for _, f := range t.Fields {
			parts = append(parts, f.Name+": "+brief(m, m.Types[f.Type], unsafe.Add(at, f.Offset), depth+1))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case t.Kind == reflect.Array && depth < 2 && t.Length <= 6:
		for i := range t.Length {
			parts = append(parts, brief(m, m.Types[t.Elem], unsafe.Add(at, i*m.Types[t.Elem].Size), depth+1))
		}
		return "[" + strings.Join(parts, " ") + "]"
	case t.Kind == reflect.Struct || t.Kind == reflect.Array:
		return "{…}"
	case *(*uint64)(at) == 0:
		return "nil"
	case t.Kind == reflect.Slice:
		return fmt.Sprintf("%s of length %d", t.Text, (*machine.Slice)(at).N)
	case t.Kind == reflect.Interface:
		return "a " + m.Types[(*machine.Iface)(at).T].Text
	}
	return "a " + t.Text
}

// instant shows a time.Time of the model's in UTC. Its location is a pointer into the model, and is left behind.
func instant(at unsafe.Pointer) string {
	var t time.Time
	if *(*[2]uint64)(unsafe.Pointer(&t)) = *(*[2]uint64)(at); t.IsZero() {
		return "time.Time{}"
	}
	return t.UTC().Format("2006-01-02 15:04:05.999999")
}
