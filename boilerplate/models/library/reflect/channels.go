package reflect

const (
	RecvDir ChanDir = 1 << iota
	SendDir
)

func MakeChan(t Type, capacity int) Value {
	if t.Kind() != Chan || t.ChanDir() != RecvDir|SendDir || capacity < 0 {
		panic("reflect.MakeChan of a wrong type or size")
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
