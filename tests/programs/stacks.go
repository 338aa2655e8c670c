// What a program can learn of its stacks and functions. Functions with closures are not inlined, which would rename those.
package main

import (
	"fmt"
	"log"
	"log/slog"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"runtime/debug"
	"slices"
	"sort"
	"strings"
	"sync"
)

// show prints the stack from its caller on. Lines and folders inside Go's library depend on the installation.
func show(label string) {
	pcs := make([]uintptr, 32)
	frames := runtime.CallersFrames(pcs[:runtime.Callers(2, pcs)])
	fmt.Print(label, ":")
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		fmt.Print(" ", frame.Function)
		if strings.HasPrefix(frame.Function, "main.") {
			fmt.Printf("@%s:%d", filepath.Base(frame.File), frame.Line)
		}
	}
	fmt.Println()
}

type box[T any] struct{ value T }

func (b *box[T]) pointer() { show("generic pointer method") }
func (b box[T]) plain()    { show("generic method") }
func generic[T any](T)     { show("generic function") }

type named int

func (named) Value()    { show("value method") }
func (*named) Pointer() { show("pointer method") }

type embedding struct{ named }

type valuer interface{ Value() }

var literal = func() {}

func init() { fmt.Println(here()) }
func init() { fmt.Println(here()) }

func here() string {
	pc, _, line, _ := runtime.Caller(1)
	return fmt.Sprint(runtime.FuncForPC(pc).Name(), " ", line)
}

//go:noinline
func call(f func()) { f() }

//go:noinline
func closures() {
	call(func() {
		show("closure")
		call(func() { show("nested") })
	})
	call(func() { show("second") })
}

//go:noinline
func twice(yield func(int) bool) { _ = yield(1) && yield(2) }

//go:noinline
func loops() {
	for range twice {
		show("loop body")
		defer call(func() { fmt.Println(here()) })
	}
}

func thrower() { panic("thrown") }

//go:noinline
func recovers() {
	defer func() {
		recover()
		show("recovering")
		for i, line := range strings.Split(string(debug.Stack()), "\n") {
			if i%2 == 1 && line != "" {
				fmt.Println(line[:strings.LastIndex(line, "(")])
			}
		}
	}()
	thrower()
}

func logs(logger *log.Logger) { logger.Output(2, "for the caller") }

func main() {
	show("main")
	new(box[int]).pointer()
	box[string]{}.plain()
	generic(1.5)
	var value valuer = &embedding{}
	value.Value()
	call(new(named).Pointer)
	closures()
	loops()
	recovers()
	new(sync.Once).Do(closures)
	reflect.ValueOf(closures).Call(nil)
	sort.Search(1, func(int) bool { show("library"); return true })
	slices.ContainsFunc([]int{1}, func(int) bool { show("short library function"); return true })
	var wg sync.WaitGroup
	wg.Go(closures)
	wg.Wait()

	for _, f := range []any{show, literal, named.Value, (*named).Pointer, new(named).Pointer, value.Value, strings.Fields} {
		pc := reflect.ValueOf(f).Pointer()
		fmt.Println(runtime.FuncForPC(pc).Name(), runtime.FuncForPC(pc).Entry() == pc)
	}
	pc, file, _, _ := runtime.Caller(0)
	fmt.Println(file, runtime.FuncForPC(pc).Entry() == reflect.ValueOf(main).Pointer())
	start := reflect.ValueOf(closures).Pointer()
	fmt.Println(runtime.FuncForPC(start).FileLine(start))
	fmt.Println(runtime.Caller(3))
	fmt.Println(runtime.FuncForPC(0) == nil)

	logger := log.New(os.Stdout, "", log.Lshortfile)
	logger.Print("direct")
	logs(logger)
	untimed := func(_ []string, a slog.Attr) slog.Attr {
		if a.Key == slog.TimeKey {
			return slog.Attr{}
		}
		return a
	}
	slog.New(slog.NewTextHandler(os.Stdout, &slog.HandlerOptions{AddSource: true, ReplaceAttr: untimed})).Info("sourced")
}
