package primitives

import (
	"context"
	"reflect"
	"testing"
)

// A reflect.Type is a pointer to a struct, and a runner's check of its argument depends on that.
func behind(v any) reflect.Kind { return reflect.TypeOf(v).Elem().Kind() }

func launch(t *testing.T, room int) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	finished := make(chan struct{}, room)
	job := func(ctx context.Context) {
		<-ctx.Done()
		finished <- struct{}{} // at: TestFinishUnbuffered leak
	}
	if got, want := behind(ctx), behind(reflect.TypeOf(job).In(0)); got != want {
		t.Fatalf("the argument is a %v, not a %v", got, want)
	}
	go job(ctx)
}

// want: leak
func TestFinishUnbuffered(t *testing.T) { launch(t, 0) }

// want: verified
func TestFinishBuffered(t *testing.T) { launch(t, 1) }

// want: verified
func TestValueAsKey(t *testing.T) {
	p, q := new(int), new(int)
	seen := map[reflect.Value]bool{reflect.ValueOf(p): true, reflect.ValueOf(p).Elem(): true, {}: true}
	if !seen[reflect.ValueOf(p)] || !seen[reflect.ValueOf(p).Elem()] || !seen[reflect.ValueOf(nil)] || seen[reflect.ValueOf(q)] {
		t.Error("as a key")
	}
	type visit struct{ from reflect.Value }
	if visits := map[any]bool{visit{reflect.ValueOf(p)}: true}; !visits[visit{reflect.ValueOf(p)}] || visits[visit{reflect.ValueOf(q)}] {
		t.Error("inside a key")
	}
}
