package reflect

import "unsafe"

const (
	RecvDir ChanDir = 1 << iota
	SendDir
)

func MakeChan(t Type, capacity int) Value {
	switch {
	case t.Kind() != Chan:
		panic("reflect.MakeChan of non-chan type")
	case capacity < 0:
		panic("reflect.MakeChan: negative buffer size")
	case t.ChanDir() != RecvDir|SendDir:
		panic("reflect.MakeChan: unidirectional channel type")
	}
	return reference(t.(*rtype), makeChan(t.(*rtype), capacity), 0)
}

func (v Value) Close() {
	v.must(v.Kind() == Chan, "Close")
	if v.mustBeExported("Close"); v.typ.ChanDir() == RecvDir {
		panic("reflect: close of receive-only channel")
	}
	close(*(*chan int)(v.at))
}

// A cell points to a value of a channel's true element type. The exporter marks this type for the machine.
type cell unsafe.Pointer

func (v Value) channel(needed ChanDir, method string) chan cell {
	v.must(v.Kind() == Chan, method)
	if v.mustBeExported(method); v.typ.ChanDir()&needed != 0 {
		return *(*chan cell)(v.at)
	}
	switch {
	case method == "Select" && needed == SendDir:
		panic("reflect.Select: SendDir case using recv-only channel")
	case method == "Select":
		panic("reflect.Select: RecvDir case using send-only channel")
	case needed == SendDir:
		panic("reflect: send on recv-only channel")
	}
	panic("reflect: recv on send-only channel")
}

func (v Value) cell(x Value) cell {
	copied := Value{v.typ.elem(), allocate(v.typ.elem(), 1), addressable}
	x.mustBeExported("Send")
	move(copied.typ, copied.at, x.assigned(copied.typ, "reflect.Value.Send"), 1)
	return cell(copied.at)
}

func (v Value) received(got cell) Value { return Value{v.typ.elem(), unsafe.Pointer(got), 0} }

func (v Value) Send(x Value) { v.channel(SendDir, "Send") <- v.cell(x) }

func (v Value) Recv() (Value, bool) {
	got, ok := <-v.channel(RecvDir, "Recv")
	return v.received(got), ok
}

func (v Value) TrySend(x Value) bool {
	select {
	case v.channel(SendDir, "TrySend") <- v.cell(x):
		return true
	default:
		return false
	}
}

func (v Value) TryRecv() (Value, bool) {
	select {
	case got, ok := <-v.channel(RecvDir, "TryRecv"):
		return v.received(got), ok
	default:
		return Value{}, false
	}
}
