package main

import "runtime"

type named struct{ text string }

func (n named) Error() string { return n.text }

func (n named) rescue() { println("rescued by a method:", recover() != nil) }

func report(f func()) {
	defer func() {
		if err, ok := recover().(error); ok {
			println(err.Error())
		}
	}()
	f()
}

func doubled() (n int) {
	defer func() { recover(); n *= 2 }()
	n = 21
	var p *int
	return *p
}

func replaced() (value any) {
	defer func() { value = recover() }()
	defer panic("second")
	panic("first")
}

func tooDeepToRecover() (value any) {
	defer func() { value = recover() }()
	defer func() { func() { recover() }() }()
	panic("kept")
}

func throughAnInterface() {
	var r interface{ rescue() } = named{}
	defer r.rescue()
	panic(1)
}

func count(yield func(int) bool) {
	defer println("iterator done")
	for i := 0; yield(i); i++ {
	}
}

func deferInALoopBody() (last int) {
	for i := range count {
		defer func() { println("deferred", i, recover() != nil) }()
		if last = i; i == 2 {
			panic("out")
		}
	}
	return -1
}

func depth(n int) int {
	if n == 0 {
		return 0
	}
	return 1 + depth(n-1)
}

func main() {
	zero, items := 0, []int{1, 2}
	report(func() { println(1 / zero) })
	report(func() { println(items[zero+2]) })
	report(func() { println(items[zero+2 : 1+zero]) })
	report(func() { map[int]int(nil)[0] = 1 })
	report(func() { println(any(items).(string)) })
	report(func() { println(any(items) == any(items)) })
	report(func() { c := make(chan int); close(c); c <- 1 })
	println(doubled(), replaced().(string), tooDeepToRecover().(string), deferInALoopBody(), depth(1_000_000))
	throughAnInterface()
	done := make(chan bool)
	go func() {
		defer close(done)
		defer func() { println("in Goexit:", recover() == nil) }()
		runtime.Goexit()
	}()
	<-done
	panic(named{"the end"})
}
