// Package iter models the coroutines under Pull, as a goroutine that takes turns with its callers.
package iter

type coroutine struct{ turn chan struct{} }

//go2pins:stub iter.newcoro
func start(body func(*coroutine)) *coroutine {
	c := &coroutine{make(chan struct{})}
	go func() {
		defer func() { c.turn <- struct{}{} }()
		<-c.turn
		body(c)
	}()
	return c
}

//go2pins:stub iter.coroswitch
func handOver(c *coroutine) {
	c.turn <- struct{}{}
	<-c.turn
}
