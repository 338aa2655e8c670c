// Package gate is a dependency.
package gate

type Gate struct{ open chan struct{} }

func New() *Gate { return &Gate{make(chan struct{})} }

func (g *Gate) Pass() {
	<-g.open
}
