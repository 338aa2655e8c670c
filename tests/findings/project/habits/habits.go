// Package habits has directives that work, directives that do not, and tests with subtests.
package habits

//go2pins:ignore race above a type
type Counts struct{ rough, tolerated, exact int }

func (c *Counts) Add() {
	c.rough++ //go2pins:ignore race it may be a little low
	c.tolerate()
	// go2pins:ignore race after a space
	c.exact++ // exact
}

//go2pins:ignore all nobody reads it
func (c *Counts) tolerate() {
	c.tolerated++
}

func Serve() {
	//go2pins:ignore leak it runs until the process ends
	go func() {
		select {}
	}()
	go wait() //go2pins:ingore leak misspelt
}

func wait() {
	<-make(chan int) // wait
}
