// Package calls keeps the running calls of the functions that formulae speak of, so that an atom can read their
// variables. The exporter makes those functions report to it; see boilerplate/exporter/locals.go.
//
// Each change is one step, so no state shows a call without its parameters.
//
//go2pins:unwatched
//go2pins:role observer
package calls

import "go2pins/models/sched"

// Stack has the running calls of one function, in all goroutines, in the order in which they began.
type Stack struct {
	innermost *Call
	depth     int
}

type Call struct {
	stack *Stack
	outer *Call
	// variables holds a pointer to each variable that is observed, or nil until that is declared.
	variables []any
}

// isObserved reports whether a formula may watch the code that is running.
//
//go2pins:native machine.IsObserved leaf
func isObserved() bool { panic("native") }

// mark puts a step into the counterexample.
//
//go2pins:native native/sched.Mark leaf
func mark(action string) { panic("native") }

// Enter returns nil if nothing watches.
func (s *Stack) Enter(action string, variables ...any) *Call {
	if !isObserved() {
		return nil
	}
	sched.Yield()
	s.innermost = &Call{s, s.innermost, variables}
	s.depth++
	mark(action)
	return s.innermost
}

// Declare is always true, so that it can stand in a condition.
func (c *Call) Declare(action string, variable int, address any) bool {
	if c != nil {
		sched.Yield()
		c.variables[variable] = address
		mark(action)
	}
	return true
}

func (c *Call) Leave(action string) {
	if c == nil {
		return
	}
	sched.Yield()
	link := &c.stack.innermost
	for *link != c {
		link = &(*link).outer
	}
	*link = c.outer
	c.stack.depth--
	mark(action)
}

// Variable returns the address of a variable of the call at a depth, or else zero. Depth 0 is the innermost call.
func (s *Stack) Variable(variable, depth int, zero any) any {
	if s.depth == 0 || depth > s.depth {
		return zero
	}
	c := s.innermost
	for at := s.depth; depth != 0 && at > depth; at-- {
		c = c.outer
	}
	if c.variables[variable] == nil {
		return zero
	}
	return c.variables[variable]
}

// Depth returns the address of a copy of the number of running calls.
func (s *Stack) Depth() *int {
	depth := s.depth
	return &depth
}

// Label is Depth for what Go2Pins called the caller's label: 1 while any call is running.
func (s *Stack) Label() *int {
	label := min(s.depth, 1)
	return &label
}
